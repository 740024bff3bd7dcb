Of 32 claims: 10 reproduced, 7 direction only, 6 partly reproduced, 7 contradicted, 2 inconclusive.

.. csv-table::
   :header: Claim, The paper, Radio, Verdict

   :doc:`N1 </results/nvsp/report>`, "NVSP routes live 25-35% longer than minimum-hop ones at 50 nodes, and 50-75% longer at 100.", the fast radio, direction only
   :doc:`N2 </results/nvsp/report>`, NVSP routes live 60-70% as long as FORP's., the fast radio, direction only
   :doc:`N3 </results/nvsp/report>`, "NVSP has 4-8% more hops than minimum-hop routing, and FORP 20-25% more than NVSP.", the fast radio, direction only
   :doc:`N4 </results/nvsp/report>`, "At 100 nodes, 30 flows and 50 m/s, FORP delivers 0.96, NVSP 0.88 and minimum-hop routing 0.61.", the fast radio, contradicted
   :doc:`N5 </results/nvsp/report>`, "NVSP has the lowest delay: FORP has 1.3-2.4 times as much, and minimum-hop routing 1.1-1.4 times.", the fast radio, contradicted
   :doc:`N6 </results/nvsp/report>`, FORP spends 1.1-1.3 times NVSP's energy on a packet., the fast radio, reproduced
   :doc:`N7 </results/nvsp/report>`, "NVSP-M trees live 25-30% longer than BEMRP's with 2 receivers, 10-15% with 4, and as long with 8.", the fast radio, direction only
   :doc:`N8 </results/nvsp/report>`, "NVSP-M trees have 15-30% more edges, and BEMRP's paths 10-20% more hops.", the fast radio, direction only
   :doc:`S1 </results/ssmf/report>`, "Both SSMF variants deliver more than SMF and MAODV, over pause time, network size, group size and senders.", the fast radio, partly reproduced
   :doc:`S2 </results/ssmf/report>`, "SSMF delivers more with simple flooding than with S-MPR, under mobility and under load.", the fast radio, reproduced
   :doc:`S3 </results/ssmf/report>`, "MAODV has the worst delay, and its control overhead climbs steeply under load.", the fast radio, reproduced
   :doc:`S4 </results/ssmf/report>`, "A larger safety factor raises delivery at high mobility, and not at low.", the fast radio, reproduced
   :doc:`S5 </results/ssmf/report>`, Shorter HELLO and update intervals raise delivery and control overhead., the fast radio, inconclusive
   :doc:`S6 </results/ssmf/report>`, Equation 1 approximates the transmissions of an S-MPR flood with a limited TTL., the fast radio, contradicted
   :doc:`S7 </results/ssmf/report>`, "Joins and leaves hurt MAODV most, and SSMF more than SMF.", the fast radio, reproduced
   :doc:`A1 </results/assm/report>`, "When a member moves, ASSM's repair overhead is far below ADMR's and ODMRP's.", the fast radio, contradicted
   :doc:`A2 </results/assm/report>`, "Repair latency falls as the group grows, and is higher over DSR than over AODV.", the fast radio, inconclusive
   :doc:`A3 </results/assm/report>`, "When the source moves, repair overhead is much higher over AODV than over DSR, and ODMRP repairs fastest.", the fast radio, partly reproduced
   :doc:`A4 </results/assm/report>`, "At high speed ASSM delivers about 80%, like ODMRP and a little under ADMR.", the fast radio, direction only
   :doc:`A5 </results/assm/report>`, "With more groups, delivery falls first for ADMR, then for ODMRP, then for ASSM.", the fast radio, partly reproduced
   :doc:`A6 </results/assm/report>`, "With many groups ASSM's control overhead is the lowest, and ODMRP's the highest.", the fast radio, partly reproduced
   :doc:`D1 </results/dfr/report>`, "At 15 m/s with 225 nodes, DFR delivers over 95% of the reachable packets, and LANMAR about 60%.", the fast radio, direction only
   :doc:`D2 </results/dfr/report>`, DFR's throughput is higher at every speed above 0., the fast radio, reproduced
   :doc:`D3 </results/dfr/report>`, At 8 m/s DFR delivers more at every load from 20 to 80 flows., the fast radio, reproduced
   :doc:`D4 </results/dfr/report>`, DFR has a lower delay and routing overhead than LANMAR., the fast radio, contradicted
   :doc:`C1 </results/cgsr/report>`, LCC changes clusterheads less often than re-election by lowest ID or highest degree., the token radio, reproduced
   :doc:`C2 </results/cgsr/report>`, "CGSR with PTS and GCS has 3-4 times flat DSDV's throughput, and path reservation adds nothing consistent.", the token radio, reproduced
   :doc:`C3 </results/cgsr/report>`, "It carries about 450 kb/s with 17.6 ms a hop at rest, and about 60 kb/s at 20 m/s.", the token radio, contradicted
   :doc:`C4 </results/cgsr/report>`, "At high speed, a tree grafted by JOIN\_ACK delivers a little more than one grafted by JOIN\_REQUEST.", the token radio, contradicted
   :doc:`C5 </results/cgsr/report>`, "Reconfigurations, JOINs and ACKs grow about linearly with speed, and QUITs are much rarer.", the token radio, partly reproduced
   :doc:`C6 </results/cgsr/report>`, "Control traffic grows less than linearly from 7 to 80 members, and takes a few percent of the bandwidth.", the token radio, reproduced
   :doc:`C7 </results/cgsr/report>`, "Join latency is under 600 ms at every speed, and lower with CGSR than with DSDV.", the token radio, partly reproduced
