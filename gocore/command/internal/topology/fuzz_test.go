package topology

import (
	"errors"
	"math"
	"os"
	"slices"
	"testing"
)

// FuzzRead checks that whatever is read has the invariants that Topology documents.
func FuzzRead(f *testing.F) {
	for _, content := range samples(f) {
		f.Add(content, "", "")
	}
	f.Add("1 10 20\n2 30 40\n", "id,x,y", "1 2\n")
	f.Add("0 1 2 3 4 5 6 7\n0 1 1 1\n", "t,x,y,z", "")
	f.Add("a;1°2'3\"N;4,5°W\nb;1°N;4°W\n", "", "a b {}\n")
	f.Add(ns2("0 setdest 10 0 1", "4 set Y_ 7", "5 setdest 1 1 1e9", "6 switch OFF"), "", "")
	nodesPath, linksPath := save(f, "nodes", ""), save(f, "links", "")
	f.Fuzz(func(t *testing.T, nodes, columns, links string) {
		source := Source{Nodes: nodesPath, Columns: columns}
		if links != "" {
			source.Links = linksPath
		}
		if err := errors.Join(os.WriteFile(nodesPath, []byte(nodes), 0o666), os.WriteFile(linksPath, []byte(links), 0o666)); err != nil {
			t.Fatal(err)
		}
		if topology, err := Read(source); err == nil {
			checkInvariants(t, topology)
		}
	})
}

func checkInvariants(t *testing.T, topology *Topology) {
	if len(topology.Nodes) < MinNodes {
		t.Fatalf("got %d nodes", len(topology.Nodes))
	}
	names, dimensions := map[string]bool{"": true}, 0
	for _, node := range topology.Nodes {
		if names[node.Name] || node.Line < 1 || node.Path[0].Start != 0 {
			t.Fatalf("got the node %v", node)
		}
		names[node.Name] = true
		for i, leg := range node.Path {
			if dimensions == 0 {
				dimensions = leg.From.Dimensions
			}
			speed := math.Hypot(leg.Velocity[0], math.Hypot(leg.Velocity[1], leg.Velocity[2]))
			tooFar := slices.ContainsFunc(leg.From.Coord[:], func(c float64) bool { return !(math.Abs(c) <= MaxMetres*1.001) })
			if leg.From.Known() && leg.From.Dimensions != dimensions || tooFar || !(speed < 2*jumpSpeed) || i > 0 && leg.Start <= node.Path[i-1].Start {
				t.Fatalf("got the path %v", node.Path)
			}
		}
		for i, s := range node.Switches {
			if s.On != (i%2 == 1) || s.At > topology.End || i > 0 && s.At <= node.Switches[i-1].At {
				t.Fatalf("got the switches %v", node.Switches)
			}
		}
	}
	for i, link := range topology.Links {
		if link[0] < 0 || link[0] >= link[1] || link[1] >= len(topology.Nodes) || i > 0 && slices.Compare(topology.Links[i-1][:], link[:]) >= 0 {
			t.Fatalf("got the links %v", topology.Links)
		}
	}
}
