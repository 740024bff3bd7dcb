This page tests the claims of Meghanathan, Thomas and Addison on :doc:`Node Velocity-based Stable Path routing
(NVSP) </protocols/nvsp>` and :doc:`its multicast form, NVSP-M </protocols/nvsp-m>`. The rivals are the
Flow-Oriented Routing Protocol (FORP), routing by fewest hops (``minhop``), and :doc:`the Bandwidth Efficient
Multicast Routing Protocol (BEMRP) </protocols/bemrp>`. The paper gives no bit rate, and we take 2 Mb/s.

**NVSP's routes do live longer than minimum-hop ones, but by less than the paper says.** Compared run by run, they
live 18 to 27% longer with 15 flows. With 30 flows the gain is 8% at most, and at one point NVSP is behind. That is
due to the load: at the busiest point, 11 Mb/s in place of 2 raises the gain from 7% to 27%.

**At 100 nodes, we reach the paper's gain only with a rule that it does not state.** Its relays pass on only the
first copy of a request. At 11 Mb/s that gives a gain of 31%. If they also pass on a better copy, the gain is 70%,
and NVSP's routes live two thirds as long as FORP's. Both are as the paper says. But at 50 nodes the gain is then
52%, which is more than it says.

**The claims on delivery and delay do not hold.** At the busiest point all three protocols deliver 0.90 to 0.92,
and ``minhop`` the most. At 11 Mb/s they come in the paper's order, but only a point apart. NVSP's delay is below
FORP's, but not below that of ``minhop``. Why the paper's minimum-hop routing does so much worse is not known.

**FORP spends more energy, as the paper says.** On average it spends 1.24 times as much as NVSP. Single points
range from 1.1 to 1.6 times. At the highest, half as many beacons take away half of the excess.

**The claims on trees mostly point the right way.** NVSP-M's trees live 16% longer than BEMRP's with 2 receivers,
and as long with 8. They have more edges and shorter paths. BEMRP's long paths are due to its mending of the tree:
they go away if it builds the tree anew after each break.

**Routes that live longer do not put NVSP ahead of the best rival.** ``aodv-ll`` delivers slightly more than NVSP,
on about a tenth less energy. At up to 50 m/s, ``nvsp-slow-first`` delivers a point more than ``aodv-ll``.

A run lasts the paper's 1000 s, unless its experiment's title says otherwise. Those beside ns-3's protocols last
30 s. Compare lifetimes only between runs of one length. The very wide intervals of the lifetime at 100 nodes and
15 flows come from run 117, whose mean is several times that of the other runs.
