# SPDX-License-Identifier: GPL-2.0-only
# Flows of constant rate under ns-2's AODV, at 2 Mb/s with broadcasts at 1 Mb/s, and without traces.
# Prints the number of packets that arrived.
lassign $argv movement count side pairs rate size start stop end

Mac/802_11 set dataRate_ 2Mb
Mac/802_11 set basicRate_ 1Mb

set ns_ [new Simulator]
$ns_ trace-all [open /dev/null w]
set field [new Topography]
$field load_flatgrid $side $side
create-god $count
$ns_ node-config -adhocRouting AODV -llType LL -macType Mac/802_11 \
    -ifqType Queue/DropTail/PriQueue -ifqLen 50 -antType Antenna/OmniAntenna \
    -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy \
    -channel [new Channel/WirelessChannel] -topoInstance $field \
    -agentTrace OFF -routerTrace OFF -macTrace OFF -movementTrace OFF
for {set i 0} {$i < $count} {incr i} {
    set node_($i) [$ns_ node]
    $node_($i) random-motion 0
}
source $movement

set phases [new RNG]
set sinks {}
foreach pair [split $pairs ,] {
    lassign [split $pair :] from to
    set udp [new Agent/UDP]
    set sink [new Agent/LossMonitor]
    $ns_ attach-agent $node_($from) $udp
    $ns_ attach-agent $node_($to) $sink
    $ns_ connect $udp $sink
    lappend sinks $sink

    set flow [new Application/Traffic/CBR]
    $flow set packetSize_ $size
    $flow set interval_ [expr {1.0 / $rate}]
    $flow attach-agent $udp
    $ns_ at [expr {$start + [$phases uniform 0 1] / $rate}] "$flow start"
    $ns_ at $stop "$flow stop"
}

$ns_ at $end {$ns_ halt}
$ns_ run
set arrived 0
foreach sink $sinks {
    incr arrived [$sink set npkts_]
}
puts "arrived $arrived"
