This page tests the claims of Pandey and Zappala on :doc:`ad hoc source-specific multicast (ASSM)
</protocols/assm>`. Its rivals are the :doc:`On-Demand Multicast Routing Protocol (ODMRP) </protocols/odmrp>` and
:doc:`Adaptive Demand-Driven Multicast Routing (ADMR) </protocols/admr>`. ASSM runs over ``aodv-ll`` unless stated.

**The paper's main claim holds: ASSM copes best with many groups.** With 64 groups it delivers 0.91, and its
rivals about a quarter. It also sends the fewest control messages. Much of its lead over ADMR is due to ADMR's
repairs, which lost packets set off. With 16 groups ADMR delivers 0.80, and 0.94 if it waits longer before it
repairs. ASSM delivers 1.00 there. The two rivals are not in the paper's order.

**Among fast nodes, the three are in the paper's order.** ASSM delivers as much as ODMRP, and a little less than
ADMR, on both radios. It delivers 0.88, where the paper has about 0.8. Two single changes upset that order. ODMRP
delivers 0.96 if its forwarders last 9 s, as its draft advises, and not the 4 s of its authors' runs. ASSM
delivers 0.96 too if it takes a packet from any node, and not from its parent alone.

**ASSM's repairs are not far cheaper than its rivals'.** After a member has moved, ASSM sends more further
messages than ODMRP, and about as many as ADMR. If we also count the messages that would have been sent anyway, it
is level with ODMRP and a little below ADMR.

**Repairs are slower over Dynamic Source Routing (DSR), as the paper says.** We cannot see that they get quicker
in a larger group, unless a member repairs as soon as its packets stop. After the source has moved, repairs cost
more over ns-3's AODV than over DSR, as in the paper, but less over ``aodv-ll``.

The paper gives no length of a run. Ours have 36 to 120 s of traffic. We stop at 64 groups of the paper's 450,
because the channel is already overloaded there. The figures count ODMRP's and ADMR's flooded packets, their
*queries*, with the control messages.
