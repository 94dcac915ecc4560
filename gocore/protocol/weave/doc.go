// Package weave is WEAVE, by Król, Schiller, Rousseau and Duda. Section numbers in this
// package are those of their paper.
//
// WEAVE routes by position, in two or three dimensions, and sends only hellos and data. Links are
// bidirectional, so each packet that arrives shows a route back to its source. The header has the
// last few hops of that route, called the partial trace. A node may keep the source as a waypoint,
// with those hops as a partial route to it.
//
// A node cannot keep every source. It divides space into regions that are larger the further away
// they are. For each region, it keeps the few waypoints whose packets came most directly:
//
//	+-------+-------+---------------+
//	|       |       |               |
//	|       |   w   |          w    |
//	+---+---+-------+               |
//	| n | w |       c        d      |
//	+---+---+  w    |    w          |
//	| w |   |       |               |
//	+---+---+-------+---------------+
//
// To send to d, node n takes the waypoint in d's region that is closest to d, and puts the waypoint
// and its route in the header. Each node on the path may substitute a closer waypoint, or a shorter
// route to the same one. Regions get smaller as the packet approaches d, so waypoints improve, and
// the packet rarely reaches one.
//
// The nodes on a route may have kept different waypoints. So each entry also names a checkpoint, c:
// the node at which the waypoint's packet crossed into this part of the tree. Many waypoints share
// a checkpoint, and a packet whose route has run out borrows the route of any waypoint with the
// same checkpoint. Without a route, the packet is forwarded greedily towards its current target:
// its checkpoint, its waypoint or its destination. At a local minimum it searches the nodes nearby,
// or optionally uses face routing as GPSR does.
//
// # Why every packet ends
//
// There is no hop limit. Each hop improves one of these values, and does not change the values
// above it. All are in the header, so the argument does not depend on the nodes' tables.
//
//  1. The retries left, each of which allows a waypoint that is no closer.
//  2. The waypoint's distance from the destination.
//  3. The hops to the waypoint.
//  4. The stage: checkpoint, waypoint, destination.
//  5. The hops to the checkpoint.
//  6. What is left of the partial route.
//  7. The record: the least distance to the current target since the route ran out.
//  8. What is left of the search, or of the face traversal.
//
// A failed link resets the last three values, but also removes a neighbour from a table.
package weave
