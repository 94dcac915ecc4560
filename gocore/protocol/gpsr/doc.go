// Package gpsr is Greedy Perimeter Stateless Routing, by Karp and Kung.
//
// A node knows its own position, and learns its neighbours' positions from their beacons. It keeps no routes.
// The source writes the destination's position into the packet, which then travels in one of two modes.
//
// In greedy mode each node picks the neighbour closest to the destination. That
// fails at a local maximum, a node on the edge of a void with no closer neighbour:
//
//	    b --- c
//	   /       \
//	  a         e
//	   \         \
//	s - x   void  d
//
// At x, the packet enters perimeter mode and records that position. It now uses only the edges of a planar
// subgraph, which each node computes locally. It follows the right-hand rule: leave by the first edge
// counterclockwise from the incoming edge. That rule takes the packet round the void, through a and b. If an
// edge crosses the line from x to the destination, the packet changes to the face beyond that edge. At the
// first node closer to the destination than x, here c, the packet returns to greedy mode.
//
// A packet that is about to take the first edge of its face a second time has toured the whole face without
// getting closer, and is dropped. On a static unit-disk graph, this happens exactly when there is no path.
//
// When a neighbour does not acknowledge, the node forgets that neighbour and chooses again, in either mode.
// Failures and mobility change the faces while a packet traverses them. The packet may then loop without
// returning to its first edge, so other loops are detected too.
//
// Other protocols use the same parts. The two modes are in internal/gfg, beacons and
// the greedy choice in internal/geo, and planar subgraphs and the walk in internal/face.
package gpsr
