profile 1 "libss7 2.0.0, in the test host"

mtp3.pc=2-100-3
mtp3.ni=2
mtp3.stp=no
mtp3.edition=1996
mtp3.sharing=next-link
mtp3.strict=no
line.rate=64
line.delay=0s

# Level 2 is fixed when the library is built.
mtp2.correction=basic
mtp2.t1=45s
mtp2.t2=50s
mtp2.t3=1.5s
mtp2.t4n=8.5s
mtp2.t4e=500ms
mtp2.t7=1.25s

# The timers of level 3 are left out, so that a card may set them. The host passes them on.

equipment.commands=power-on+start+stop+set-emergency+clear-emergency+send-msu+activate+deactivate+inhibit+uninhibit+MTP-TRANSFER+start-traffic+stop-traffic+break+restore
equipment.indications=MTP-TRANSFER+changeover-done+changeback-unanswered+link-test-failed+inhibit-refused+inhibit-abandoned+uninhibit-abandoned+restart-expiry+unknown-destination+invalid-message
equipment.readings=state+delivered+rtb+waiting+level2+inhibited+prohibited+t10+t12+t13+t14+t21+t22+t23
