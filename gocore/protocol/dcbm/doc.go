// Package dcbm is Data Centric Braided Multipath routing, from chapter 2 of Aronski
// and Segall, "Routing Protocols for Wireless Sensor Networks" (Technion, CCIT Report
// 741, 2009). It carries packets from moving sensors to one sink. Letters such as
// E8 in comments are lines of the report's pseudo-code.
//
// The sink builds paths in numbered refresh cycles. Each cycle has two floods.
//
// MSG1 carries the sender's distance and the sink's interest. From the MSG1s that it
// hears, a node elects a designated neighbour (election.go). With fast propagation it
// elects at the cycle's first MSG1, from the distances of the previous cycle. With
// delayed propagation it first listens for a time that grows with its link cost.
//
// MSG2 makes paths usable (eligible.go). When a node has its designated neighbour's
// MSG2, it publishes its own distance in an MSG2. Every neighbour that published a
// smaller distance is eligible. Along any path the cycle number rises or the published
// distance falls, so there is no loop.
//
// A packet goes to the eligible neighbour that is closest to the sink, the active next
// hop. The sender caches the packet until it overhears that neighbour forwarding it
// (forward.go). If it does not, it tries the next eligible neighbour. A node that has
// no eligible neighbour left broadcasts Down.
//
// There are no hellos and no route requests. The sink notices that a source has fallen
// silent (monitor.go), and starts a new cycle (sink.go). For a single source, the cycle
// is limited to the area around the nodes that have the source in their active source
// lists (active.go).
package dcbm
