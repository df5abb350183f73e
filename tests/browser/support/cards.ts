// Cards of the tests' own, so that rewording a library card breaks no test.

import { readFileSync } from "node:fs";
import { join } from "node:path";

import { root } from "./programs";

/** An example of a stored format. */
export function fixture(name: string): Buffer {
  return readFileSync(join(root, "crates/keep/tests/fixtures", name));
}

export const ALIGNMENT = `card test/alignment "Alignment"
level 2
given out-of-service
A -> B SIOS
B -> A SIOS
A: start
A -> B SIO
B -> A SIO
A -> B SIN
B -> A SIN
A -> B FISU after 7.5s..9.5s as T4
B -> A FISU
wait 10ms
check A state=in-service
`;

export const TRAFFIC = `card test/traffic "Traffic"
level 2
given in-service
A: send-msu
A -> B MSU fib=1 fsn=0
B -> A FISU bsn=0
wait 10ms
check A rtb=0
`;
