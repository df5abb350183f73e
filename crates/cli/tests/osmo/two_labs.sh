# Runs in the guest: sh two_labs.sh SS7LAB LEAD. One process has the lab's M2PA as A, and the other tests it.
options="--set line.delay=0s --unattended --lead $2 --json"
far=$(mktemp)
"$1" run crates/cli/tests/osmo/cards/far-end.card --device B=m2pa:listen:3565 \
    --set B.equipment.automatic=power-on $options >"$far" &
until grep -qw 3565 /proc/net/sctp/eps; do
    kill -0 $! || exit 1
    sleep 0.1
done
"$1" run m2pa/1.22 --device A=m2pa:127.0.0.1:3565 \
    --set A.equipment.automatic=power-on+start --set A.equipment.reaction=$(($2 * 3))ms $options
wait
cat "$far"
rm "$far"
