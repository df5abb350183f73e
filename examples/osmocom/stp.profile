profile 1 "osmo-stp 1.6.0 on loopback, with stp.cfg"
mtp3.pc=1
line.delay=0s
equipment.indications=none
equipment.readings=none

m3ua.role=sgp
m3ua.mode=override
m3ua.tr=1s            # recovery-timeout
m3ua.rkm=dynamic

# The lab's points, as the gateway is provisioned for them.
B.mtp3.pc=2
B.m3ua.rc=11
B.m3ua.mode=override
B.m3ua.asp-id=21
C.mtp3.pc=3
C.m3ua.rc=22
C.m3ua.mode=override
D.m3ua.serves=B
D.m3ua.rc=11
D.m3ua.mode=override
D.m3ua.asp-id=41
