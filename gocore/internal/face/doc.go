// Package face implements face routing, which takes packets round the voids where greedy forwarding stops.
//
// A [Graph] holds a node's links after planarization, which removes the links that could cross others. On a
// unit-disk graph both ends of a link make the same decision without a message. The resulting subgraph is
// planar, and as connected as the network.
//
// A planar graph divides the plane into faces. A [Walk] traverses, in order, the faces that the segment from
// its entry node to its target passes through. It keeps each face on its right. The walk either reaches a node
// closer to the target than the entry node, or goes all the way round the face that contains the target.
//
// On a static unit-disk graph, a walk that begins at a local maximum never changes faces. Both ends of a
// crossing edge would be neighbours of the entry node, and the entry node would be a witness that removes the
// edge. Faces change only in walks that begin elsewhere, or if the links are irregular or out of date.
//
// # Degenerate placements
//
// Nodes that share a position are one vertex. They have the same neighbours, so it does not matter which of
// them has the packet.
//
// A node on the segment is closer to the target than the entry node, so the walk ends there. The same holds if
// the segment runs along an edge. A walk therefore changes faces only at proper crossings.
//
// The position of the latest crossing is rounded, so the second of two very close crossings can be missed.
// This loses no packet. When an edge of a Gabriel graph crosses the segment between two nodes, one of the
// edge's ends is closer to the target than the entry node is, and a walk that stays on its face reaches that
// end.
package face
