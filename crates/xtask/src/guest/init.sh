# Process 1 of the guest. It runs the script `job` that lies beside it, and leaves the results there.
[ $$ = 1 ] || exit 1
cd "${0%/*}" || exit 1
./busybox mount -t proc proc /proc
./busybox mount -t devtmpfs devices /dev
./busybox ln -s /proc/self/fd /dev/fd
if [ -d /proc/net/sctp ] && ./busybox ip link set lo up; then
    : >ready
    /bin/sh job </dev/null >>stdout 2>>stderr
    echo $? >status
else
    echo "The guest's kernel has no SCTP, or no loopback."
fi
./busybox poweroff -f
