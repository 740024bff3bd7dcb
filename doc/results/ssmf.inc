This page tests the claims of Boppana's thesis on :doc:`Scalable Simplified Multicast Forwarding (SSMF)
</protocols/ssmf>`. Its rivals are :doc:`Simplified Multicast Forwarding (SMF) </protocols/smf>` through
source-based multipoint relays (S-MPR), and :doc:`Multicast AODV (MAODV) </protocols/maodv>`.

**The thesis's main claim holds for one of its two variants.** SSMF with simple flooding delivers 3 to 12 points
more than SMF and MAODV. SSMF with S-MPR delivers about as much as SMF, and mostly less than MAODV.

**That lead is due to the way of flooding, and needs fading.** Simple flooding is all that sets the better
variant apart. Without fading, both variants deliver 2 to 8 points less than their rivals. And SMF with simple
flooding, which the thesis does not try, delivers far more than any SSMF in the last table, at a higher cost.

**Most of its other claims hold.** MAODV has the longest delay, and suffers most from joins and leaves. The
safety factor helps only if nodes move. Shorter HELLO intervals raise delivery and overhead. Whether shorter
update intervals raise delivery is open.

**Its formula for the cost of a flood does not hold here.** A flood takes a fifth to under a half of the
transmissions that Equation 1 gives.

**All four protocols lose most packets in this scenario.** At the thesis's default point they deliver 0.25 to 0.37.
Without fading they deliver 0.57 to 0.65, and with twice the nodes 0.56 to 0.88. Sending SSMF's JOINs by
unicast makes no clear difference.

A run lasts the thesis's 5400 s, but its sources send in bursts. Steady traffic gives the same delivery. The
experiments on load, on joins and leaves, and on WiFi have 20 to 40 s of traffic, before the first node moves.
The warnings of long hops are due to fading, and do not affect the metrics on this page. Some points have more
runs than others, so compare protocols by the claims' checks, which use only the runs that both sides have.
