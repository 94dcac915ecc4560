package vrr

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/hopbridge/hopbridge/gocore/ideal"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// failer is the part of the testing interface that tests, benchmarks and property tests share.
type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// network is an ideal network whose cores a test can look into.
type network struct {
	*ideal.Network
	t     failer
	world ideal.World
}

func specWith(t failer, options ...string) routing.Spec {
	t.Helper()
	spec, err := Protocol().With(options...)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return spec
}

// newNetwork leaves every node down. The options apply if config has no protocol.
func newNetwork(t failer, config ideal.Config, options ...string) *network {
	t.Helper()
	if config.Protocol.Protocol.New == nil {
		config.Protocol = specWith(t, options...)
	}
	inner, err := ideal.New(config)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return &network{inner, t, config.World}
}

// converged starts all nodes together, and requires a consistent ring after 40 s.
func converged(t failer, config ideal.Config, options ...string) *network {
	t.Helper()
	net := newNetwork(t, config, options...)
	net.StartAll()
	net.run(40 * time.Second)
	net.mustBeConsistent()
	return net
}

func convergedLine(t failer, nodes int) *network {
	t.Helper()
	return converged(t, ideal.Config{World: line(nodes)})
}

func (net *network) run(duration routing.Time) {
	net.t.Helper()
	if err := net.Run(duration); err != nil {
		net.t.Fatalf("%v", err)
	}
}

// node returns nil for a node that is down.
func (net *network) node(i int) *node {
	if u, wrapped := net.Core(i).(*reorderingNode); wrapped {
		return u.node
	}
	n, _ := net.Core(i).(*node)
	return n
}

func (net *network) at(address routing.Address) *node { return net.node(ideal.NodeOf(address)) }

// partitions returns the connected groups of running nodes, each in ring order.
func (net *network) partitions() [][]*node {
	var groups [][]*node
	seen := make([]bool, net.world.Size())
	for first := range seen {
		var group []*node
		for queue := []int{first}; len(queue) > 0; queue = queue[1:] {
			if i := queue[0]; !seen[i] && net.node(i) != nil {
				seen[i] = true
				group = append(group, net.node(i))
				queue = append(queue, net.world.Neighbors(i, net.Now())...)
			}
		}
		if len(group) > 0 {
			slices.SortFunc(group, func(a, b *node) int { return cmp.Compare(a.id, b.id) })
			groups = append(groups, group)
		}
	}
	return groups
}

func (net *network) mustBeConsistent() {
	net.t.Helper()
	if err := net.inconsistency(); err != nil {
		net.t.Fatalf("at %v: %v", net.Now(), err)
	}
}

// inconsistency returns nil if each partition has one ring, each pair of virtual neighbours has one complete
// path, and no node has any other path entry.
func (net *network) inconsistency() error {
	for _, ring := range net.partitions() {
		entries, walked := 0, 0
		for i, n := range ring {
			if want := correctVset(ring, i); !n.active || !slices.Equal(n.vset, want) {
				return fmt.Errorf("node %v (active: %v) has the vset %v, want %v", n.self, n.active, n.vset, want)
			}
			for _, member := range n.vset {
				paths := n.pathsTo(member)
				if len(paths) != 1 {
					return fmt.Errorf("node %v has %d paths to %v", n.self, len(paths), member)
				}
				if paths[0].endpointA == n.self {
					nodes, err := net.walk(paths[0])
					if err != nil {
						return err
					}
					walked += len(nodes)
				}
			}
			if err := n.checkTable(); err != nil {
				return err
			}
			entries += len(n.paths)
		}
		if entries != walked {
			return fmt.Errorf("%d entries belong to no whole path", entries-walked)
		}
	}
	return nil
}

// walk follows a path from A to B, and checks that each hop points back.
func (net *network) walk(first *path) ([]routing.Address, error) {
	var nodes []routing.Address
	for previous, at := routing.Nobody, first.endpointA; at != routing.Nobody; {
		var p *path
		if n := net.at(at); n != nil {
			p = n.path(first.pathKey)
		}
		if p == nil || addressOf(p.nextA) != previous || (p.nextB == nil) != (at == first.endpointB) {
			return nil, fmt.Errorf("path %v to %v runs through %v and breaks at %v", first.pathKey, first.endpointB, nodes, at)
		}
		nodes = append(nodes, at)
		previous, at = at, addressOf(p.nextB)
	}
	return nodes, nil
}

// checkTable builds the routing table from scratch, and compares it with the table that the node has updated
// incrementally.
func (n *node) checkTable() error {
	var want table
	add := func(endpoint routing.Address, rank uint64, next *neighbor) {
		if next != nil {
			want.add(route{Identifier(endpoint), rank, next})
		}
	}
	for _, peer := range n.neighbors {
		if peer.active {
			want.add(oneHopRoute(peer))
		}
		for _, address := range peer.twoHop {
			want.add(twoHopRoute(address, peer))
		}
	}
	for _, p := range n.paths {
		add(p.endpointA, p.rank(), p.nextA)
		add(p.endpointB, p.rank(), p.nextB)
	}
	if !slices.Equal(n.table, want) {
		return fmt.Errorf("node %v's routing table is %v, want %v", n.self, n.table, want)
	}
	for _, r := range n.table {
		if n.inPset(r.next.address) != r.next {
			return fmt.Errorf("node %v routes through %v, which is not in its pset", n.self, r.next.address)
		}
	}
	return nil
}

// mustDeliver sends between all pairs of each partition, and returns the packets.
func (net *network) mustDeliver() []*ideal.Packet {
	net.t.Helper()
	var packets []*ideal.Packet
	var receivers []int
	for _, ring := range net.partitions() {
		for _, from := range ring {
			for _, to := range ring {
				packets = append(packets, net.SendTo(ideal.NodeOf(from.self), ideal.NodeOf(to.self), 50))
				receivers = append(receivers, ideal.NodeOf(to.self))
			}
		}
	}
	net.run(5 * time.Second)
	for i, p := range packets {
		if !p.Delivered || p.Receiver != receivers[i] {
			net.t.Fatalf("the packet for node %d ended as %+v", receivers[i], *p)
		}
	}
	return packets
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 2)) }

const radioRange = 250

func line(nodes int) *ideal.Graph {
	world := ideal.NewGraph(make([]routing.Position, nodes))
	for i := 1; i < nodes; i++ {
		world.Link(i-1, i)
	}
	return world
}

func clique(nodes int) *ideal.Graph {
	return ideal.UnitDisk(slices.Repeat([]routing.Position{routing.At(0, 0)}, nodes), radioRange)
}

// paperArea returns the size of the paper's simulation area for a number of nodes (section 4.1.2).
func paperArea(nodes int) (width, height float64) {
	scale := math.Sqrt(float64(nodes) / 50)
	return 1500 * scale, 300 * scale
}

// randomTopology places nodes uniformly in that area, and tries again until the network is connected.
func randomTopology(nodes int, seed uint64) *ideal.Graph {
	random := seeded(seed)
	width, height := paperArea(nodes)
	for {
		positions := make([]routing.Position, nodes)
		for i := range positions {
			positions[i] = routing.At(width*random.Float64(), height*random.Float64())
		}
		if world := ideal.UnitDisk(positions, radioRange); ideal.Connected(world, 0) {
			return world
		}
	}
}
