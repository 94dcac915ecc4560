$node_(0) set X_ 10.0
$node_(0) set Y_ 20.0
$node_(0) set Z_ 0.0
$node_(1) set X_ 5.5
$node_(1) set Y_ 5.5
$god_ set-dist 0 1 1
$ns_ at 2.0 "$node_(0) setdest 40.0 60.0 5.0"
$ns_ at 3.0 "$god_ set-dist 0 1 2"
$ns_ at 15.0 "$node_(1) switch OFF" ;# flat battery
