# Runs in the guest: sh each_card.sh OSMO-PROGRAM CONFIGURATION "SS7LAB'S OPTIONS" SS7LAB CARD...
# Each card meets a process of its own, since both programs remember much from one association to the next.
program=$1 configuration=$2 options=$3 ss7lab=$4
shift 4

# The SCTP port that it opens last as it starts. osmo-msc restarts its ASP until then, so the lab must not be there yet.
case $program in
    osmo-stp) port=2905 ;;
    osmo-msc) port=29118 ;;
esac
if [ "$SS7LAB_PEER_LOG" ]; then exec 3>&2; else exec 3>/dev/null; fi

for card; do
    "$program" -c "$configuration" >&3 2>&3 &
    peer=$!
    until grep -qw $port /proc/net/sctp/eps; do
        kill -0 $peer || { echo "$program did not start with $configuration" >&2; exit 1; }
        sleep 0.1
    done
    "$ss7lab" run "$card" $options
    [ $? != 2 ] || exit 2
    { kill -KILL $peer; wait $peer; } 2>/dev/null
done
exit 0
