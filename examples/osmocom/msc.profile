profile 1 "osmo-msc 1.9.0 on loopback, with msc.cfg"
mtp3.pc=1
line.delay=0s
equipment.commands=activate+asp-up+asp-active
equipment.indications=none
equipment.readings=none

m3ua.role=asp
m3ua.start=active     # it comes up and goes active by itself
m3ua.rc=33
m3ua.mode=override
sccp.ssn=254          # BSSAP
