// Package greedy is greedy geographic forwarding, in any number of dimensions.
//
// Each node broadcasts its position periodically, and remembers its neighbours' positions. The source writes
// the destination's position into the packet. Each node forwards the packet to the neighbour closest to that
// position, provided that the neighbour is strictly closer than the node itself. The distance shrinks at every
// hop, so a packet cannot loop while positions are current.
//
// A node with no closer neighbour is a local maximum, and drops the packet even though a path may exist.
// Greedy forwarding is therefore the baseline for other geographic protocols. Package gpsr adds a way round
// voids, and has the same beacons, header and handling of link failures.
package greedy
