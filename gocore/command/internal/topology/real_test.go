package topology

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func readReal(t *testing.T, name string) *Topology {
	t.Helper()
	folder := os.Getenv("HOPBRIDGE_LAYOUTS")
	if folder == "" {
		t.Skip("HOPBRIDGE_LAYOUTS is not set")
	}
	return mustRead(t, Source{Nodes: filepath.Join(folder, name)})
}

// describeGraph summarises the graph of a topology's links, or else its unit disk graph for the range reach.
func describeGraph(topology *Topology, reach float64) string {
	links, count := topology.Links, len(topology.Nodes)
	for a := 0; a < count && topology.Links == nil; a++ {
		for b := range a {
			if topology.Nodes[a].Path.At(0).Distance(topology.Nodes[b].Path.At(0)) <= reach {
				links = append(links, [2]int{b, a})
			}
		}
	}
	neighbours := make([][]int, count)
	for _, l := range links {
		neighbours[l[0]], neighbours[l[1]] = append(neighbours[l[0]], l[1]), append(neighbours[l[1]], l[0])
	}
	sum, most := 0, 0
	for start := range count {
		hops := map[int]int{start: 0}
		for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbours[queue[0]] {
				if _, seen := hops[next]; !seen {
					hops[next] = hops[queue[0]] + 1
					queue = append(queue, next)
					sum += hops[next]
					most = max(most, hops[next])
				}
			}
		}
		if len(hops) < count {
			return "not connected"
		}
	}
	return fmt.Sprintf("%d nodes, degree %.1f, %.3f hops, %d at most", count, 2*float64(len(links))/float64(count), float64(sum)/float64(count*(count-1)), most)
}

func TestRealNetworks(t *testing.T) {
	for _, c := range []struct {
		name  string
		reach float64
		want  string
	}{
		{"iotlab-grenoble.csv", 1.8, "250 nodes, degree 8.9, 6.204 hops, 15 at most"},
		{"iotlab-strasbourg.csv", 1.5, "240 nodes, degree 12.8, 4.358 hops, 9 at most"},
		{"freifunk-leipzig.json", 0, "210 nodes, degree 3.9, 5.981 hops, 14 at most"},
	} {
		if got := describeGraph(readReal(t, c.name), c.reach); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
	}
	mesh := readReal(t, "freifunk-leipzig.json")
	if len(mesh.Links) != 413 || !slices.Contains(mesh.Notes, "No position is given for 37 of the 210 nodes.") ||
		!slices.Contains(mesh.Notes, "x is taken as latitude and y as longitude, as in meshnet-lab's maps of real networks.") {
		t.Errorf("got %d links, and the notes %q", len(mesh.Links), mesh.Notes)
	}
}

func TestRealTrace(t *testing.T) {
	trace := readReal(t, "zurich-99-vehicles.mob")
	if len(trace.Nodes) != 99 || trace.End != 300010*time.Millisecond {
		t.Errorf("got %d nodes until %v", len(trace.Nodes), trace.End)
	}
	for _, node := range trace.Nodes {
		if len(node.Switches) != 3 {
			t.Errorf("node %s has the switches %v, want off, on and off", node.Name, node.Switches)
		}
		for _, leg := range node.Path {
			// The file's own header gives the top speed.
			if speed := math.Hypot(leg.Velocity[0], leg.Velocity[1]); speed > 32.06 {
				t.Errorf("node %s goes at %v m/s", node.Name, speed)
			}
		}
	}
}
