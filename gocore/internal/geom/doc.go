// Package geom has the exact geometric predicates that geographic routing needs.
//
// Packets are lost or loop if two nodes disagree on whether a third node is inside a circle, or on which node
// is closer to a destination. Rounding causes such disagreements on grids and lines, which is where testbeds
// put their nodes. So a position is rounded once, to the float32 coordinates that go on the air, and each
// predicate is exact for those coordinates.
//
// A predicate first computes in float64, and trusts the result if it is larger than the worst rounding error.
// Otherwise it adds the terms again without rounding. Neither step allocates. Each product is converted to
// float64 explicitly, which keeps the compiler from using a fused multiply-add, so all machines compute the
// same bits.
//
// Exact ties do occur, and each predicate says how it resolves them. Only [InLune] treats a near tie as a tie.
package geom
