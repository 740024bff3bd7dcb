# SPDX-License-Identifier: GPL-2.0-only
# Flows of constant rate in ns-2, at 2 Mb/s with broadcasts at 1 Mb/s, and without traces.
# Prints how many packets arrived, and how many routing messages were sent.
# The last argument is Tcl that changes ns-2's defaults.
lassign $argv movement count side pairs rate size start stop end changes

Mac/802_11 set dataRate_ 2Mb
Mac/802_11 set basicRate_ 1Mb
set routing AODV
set fills_arp 0
eval $changes

set ns_ [new Simulator]
$ns_ trace-all [open /dev/null w]
set field [new Topography]
$field load_flatgrid $side $side
create-god $count
$ns_ node-config -adhocRouting $routing -llType LL -macType Mac/802_11 \
    -ifqType Queue/DropTail/PriQueue -ifqLen 50 -antType Antenna/OmniAntenna \
    -propType Propagation/TwoRayGround -phyType Phy/WirelessPhy \
    -channel [new Channel/WirelessChannel] -topoInstance $field \
    -agentTrace OFF -routerTrace OFF -macTrace OFF -movementTrace OFF

# Counts what the protocol sends to its own port, on the way down to the link layer.
set messages [new QueueMonitor]
proc count_messages {node monitor} {
    set link [$node set ll_(0)]
    set counter [new SnoopQueue/In]
    $counter set-monitor $monitor
    $counter target $link
    set ports [new Classifier/Port]
    $ports defaulttarget $link
    $ports install [Node set rtagent_port_] $counter
    [$node set ragent_] target $ports
}

for {set i 0} {$i < $count} {incr i} {
    set node_($i) [$ns_ node]
    $node_($i) random-motion 0
    count_messages $node_($i) $messages
}
source $movement

# ns-2 cannot be given ARP entries, but keeps them for ever. So before the flows start, each node
# sends every other a packet past AODV, at a power that crosses the field.
proc fill_arp {} {
    global ns_ node_ count start
    set usual [Phy/WirelessPhy set Pt_]
    set turn [expr {$start / ($count * $count / 2.0)}]
    set time 0
    for {set i 0} {$i < $count} {incr i} {
        set radio [$node_($i) set netif_(0)]
        $radio set Pt_ [expr {$usual * 1e4}]
        $ns_ at $start "$radio set Pt_ $usual"
        set sink($i) [new Agent/Null]
        $ns_ attach-agent $node_($i) $sink($i)
        for {set j 0} {$j < $i} {incr j} {
            set udp [new Agent/UDP]
            $ns_ attach-agent $node_($i) $udp
            $ns_ connect $udp $sink($j)
            $udp target [$node_($i) set ll_(0)]
            $ns_ at $time "$udp send 1"
            set time [expr {$time + $turn}]
        }
    }
}
if {$fills_arp} fill_arp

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

$ns_ at $stop {set sent [$messages set parrivals_]}
$ns_ at $end {$ns_ halt}
$ns_ run
set arrived 0
foreach sink $sinks {
    incr arrived [$sink set npkts_]
}
puts "arrived $arrived messages $sent"
