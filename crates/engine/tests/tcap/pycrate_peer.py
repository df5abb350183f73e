"""pycrate as the far end. `decode` describes each line of hex; `encode` prints random messages and their descriptions."""

import random
import sys

from pycrate_asn1dir.TCAP_RAW import TCAP_Messages
from pycrate_asn1rt.codecs import ASN1CodecBER

MESSAGE = TCAP_Messages.TCAP_Message
PROBLEMS = {"general": 3, "invoke": 8, "returnResult": 3, "returnError": 5}
SOURCES = ["dialogue-service-user", "dialogue-service-provider"]


def dotted(value):
    return ".".join(map(str, value)) if isinstance(value, tuple) else value


def present(choice):
    return choice[1] if choice and choice[0] == "present" else "-"


def parameter(value):
    if value is None:
        return "-"
    # A type that pycrate does not know is named _unk_, then its class, its form and its tag code.
    return "constructor" if value[0][6] == "1" else "=" + value[1].hex()


def describe_component(choice):
    kind, it = choice[1] if choice[0] == "basicROS" else choice
    own = present(it["invokeId"])
    if kind == "invoke":
        return ["Invoke", own, present(it.get("linkedId")), dotted(it["opcode"][1]), parameter(it.get("argument"))]
    if kind == "returnError":
        return ["Error", own, dotted(it["errcode"][1]), parameter(it.get("parameter"))]
    if kind == "reject":
        return ["Reject", own, list(PROBLEMS).index(it["problem"][0]), it["problem"][1], "-"]
    result = it.get("result", {"opcode": (None, "-")})
    name = "Result-L" if kind == "returnResult" else "Result-NL"
    return [name, own, dotted(result["opcode"][1]), parameter(result.get("result"))]


def describe_portion(portion):
    kind, it = portion["encoding"][1][1]
    if kind == "dialogueAbort":
        return ["abrt", it["abort-source"]]
    context = dotted(it["application-context-name"])
    if kind == "dialogueResponse":
        source, code = it["result-source-diagnostic"]
        return ["aare", context, it["result"], code + 128 * SOURCES.index(source)]
    return ["aarq" if kind == "dialogueRequest" else "audt", context]


def describe(value):
    kind, it = value
    reason = dict([it["reason"]] if "reason" in it else [])
    words = [kind, *(it[name].hex() if name in it else "-" for name in ("otid", "dtid")), reason.get("p-abortCause", "-")]
    portion = it.get("dialoguePortion") or reason.get("u-abortCause")
    words += describe_portion(portion) if portion else []
    for component in it.get("components", []):
        words += describe_component(component)
    return " ".join(map(str, words))


def any_oid():
    return (2, random.randrange(1000), *(random.randrange(1 << 28) for _ in range(random.randrange(4))))


def any_component():
    own = ("present", random.randrange(-128, 128))
    code = random.choice([("local", random.randrange(-70000, 70000)), ("global", any_oid())])
    tag = random.choice(["_unk_004", "_unk_2030", "_unk_2031", "_unk_3020000"])
    value = (tag, random.randbytes(random.choice([0, 5, 127, 128, 255, 256])))
    result = random.choice([{}, {"result": {"opcode": code, "result": value}}])
    problem = random.choice(list(PROBLEMS))
    return random.choice([
        ("basicROS", ("invoke", {"invokeId": own, "opcode": code})),
        ("basicROS", ("invoke", {"invokeId": own, "linkedId": ("present", -own[1] - 1), "opcode": code, "argument": value})),
        ("basicROS", ("returnResult", {"invokeId": own, **result})),
        ("returnResultNotLast", {"invokeId": own, **result}),
        ("basicROS", ("returnError", {"invokeId": own, "errcode": code, "parameter": value})),
        ("basicROS", ("reject", {
            "invokeId": random.choice([own, ("absent", 0)]),
            "problem": (problem, random.randrange(PROBLEMS[problem])),
        })),
    ])


def any_portion(kind):
    named = {"application-context-name": any_oid()}
    outcome = {"result": random.randrange(2), "result-source-diagnostic": (random.choice(SOURCES), random.randrange(3))}
    pdu = {
        "unidirectional": ("UniDialoguePDU", ("unidialoguePDU", named)),
        "begin": ("DialoguePDU", ("dialogueRequest", named)),
        "abort": ("DialoguePDU", ("dialogueAbort", {"abort-source": random.randrange(2)})),
    }.get(kind, ("DialoguePDU", ("dialogueResponse", {**named, **outcome})))
    syntax = (0, 0, 17, 773, 1, 2 if kind == "unidirectional" else 1, 1)
    return {"direct-reference": syntax, "encoding": ("single-ASN1-type", pdu)}


def any_message():
    ids = {"unidirectional": [], "begin": ["otid"], "continue": ["otid", "dtid"], "end": ["dtid"], "abort": ["dtid"]}
    kind = random.choice(list(ids))
    it = {name: random.randbytes(random.randint(1, 4)) for name in ids[kind]}
    if kind == "abort":
        it["reason"] = random.choice([("p-abortCause", random.randrange(5)), ("u-abortCause", any_portion(kind))])
    else:
        it.update(random.choice([{}, {"dialoguePortion": any_portion(kind)}]))
        it["components"] = [any_component() for _ in range(random.randint(1, 3))]
    return kind, it


if sys.argv[1] == "decode":
    for line in sys.stdin:
        MESSAGE.from_ber(bytes.fromhex(line))
        print(describe(MESSAGE.get_val()))
else:
    random.seed(1)
    for count in range(600):
        ASN1CodecBER.ENC_LUNDEF = count % 2 == 1
        value = any_message()
        description = describe(value)
        print(MESSAGE.to_ber(value).hex(), description)
