**At a light load, real daemons deliver what the simulation does.** The wire has no bit rate and no collisions, so
the two will part at a load that congests the simulated radio.

**Our daemons mend a break sooner than babeld, even if it sends HELLOs four times as often.** They ask for
acknowledgments, which babeld does not. At this load, their overhead is still below babeld's.

**A relay is about as quick as the kernel's own forwarding, but needs a second core for it.** ``smf-cf`` is only a
little quicker than nrlsmf, and no quicker on one core. The test leaves little room, since the sender can offer
only about as many packets as the kernel forwards. A relay that copied frames, and ran no protocol, was no quicker.
