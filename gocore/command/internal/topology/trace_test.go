package topology

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// describePath prints the first node's legs and switches, and the end.
func describePath(topology *Topology) string {
	var parts []string
	for _, leg := range topology.Nodes[0].Path {
		part := fmt.Sprint(leg.Start.Seconds(), leg.From.Coord[:leg.From.Dimensions])
		if leg.Velocity != [3]float64{} {
			part += fmt.Sprint("+", leg.Velocity[:leg.From.Dimensions])
		}
		parts = append(parts, part)
	}
	for _, s := range topology.Nodes[0].Switches {
		parts = append(parts, fmt.Sprint(s.At.Seconds(), s.On))
	}
	return strings.Join(append(parts, fmt.Sprint("end ", topology.End.Seconds())), "; ")
}

// ns2 writes commands such as "2 setdest 3 4 5" for a node that starts at 0,0.
func ns2(commands ...string) string {
	trace := ""
	for _, command := range commands {
		at, rest, _ := strings.Cut(command, " ")
		trace += fmt.Sprintf("$ns_ at %s \"$node_(0) %s\"\n", at, rest)
	}
	return trace + "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(1) set X_ 9\n$node_(1) set Y_ 9\n"
}

func TestMobilityTraces(t *testing.T) {
	files := samples(t)
	for content, want := range map[string]string{
		files["walk.tcl"]: "0 [10 20]; 2 [10 20]+[3 4]; 12 [40 60]; end 15",
		// One move interrupts another, whatever the order of the lines.
		ns2("6 setdest 0 -10 1", "1 setdest 0 10 1"):                       "0 [0 0]; 1 [0 0]+[0 1]; 6 [0 5]+[0 -1]; 21 [0 -10]; end 21",
		ns2("0 setdest 10 0 1", "4 setdest 99 99 0"):                       "0 [0 0]+[1 0]; 4 [4 0]; end 4",
		ns2("0 setdest 10 0 1", "4 set Y_ 7"):                              "0 [0 0]+[1 0]; 4 [4 7]; end 4",
		ns2("2 set X_ 3", "2 set Y_ 4", "2 setdest 3 6 1"):                 "0 [0 0]; 2 [3 4]+[0 1]; 4 [3 6]; end 4",
		ns2("0 setdest 5 5 1e9", "3 setdest 8 8 Infinity"):                 "0 [5 5]; 3 [8 8]; end 3",
		ns2("0 set Z_ 2", "0 setdest 4 0 1"):                               "0 [0 0 2]+[1 0 0]; 4 [4 0 2]; end 4",
		ns2("0 set Z_ 0", "0 setdest 0 3 4 5"):                             "0 [0 0 0]+[0 3 4]; 1 [0 3 4]; end 1",
		ns2("0 switch OFF", "1 switch ON", "2 switch ON", "3 switch off"):  "0 [0 0]; 0 false; 1 true; 3 false; end 3",
		ns2("1 switch OFF", "1 switch ON"):                                 "0 [0 0]; end 1",
		ns2("0 setdest 10 0 1", "4 switch OFF"):                            "0 [0 0]+[1 0]; 10 [10 0]; 4 false; end 4",
		files["walk.movements"]:                                            "0 [10 20]+[3 4]; 10 [40 60]; end 20",
		"0 1 2 3 10 11 2 3\n0 5 5 5\n":                                     "0 [1 2 3]+[1 0 0]; 10 [11 2 3]; end 10",
		"0 1 2 5 1 2 5 9 9\n0 5 5\n":                                       "0 [1 2]; 5 [9 9]; end 5",
		"0 0 0 1 1 0 2 1 1\n0 5 5\n":                                       "0 [0 0]+[1 0]; 1 [1 0]+[0 1]; 2 [1 1]; end 2",
		"set god_ [God instance]\n" + strings.ToUpper(ns2("1 set X_ 2,5")): "0 [0 0]; 1 [2.5 0]; end 1",
	} {
		if got := describePath(mustRead(t, Source{Nodes: save(t, "trace", content)})); got != want {
			t.Errorf("%q: got %s, want %s", content, got, want)
		}
	}
}

func TestASlowNodeKeepsItsSpeed(t *testing.T) {
	path := mustRead(t, Source{Nodes: save(t, "trace", ns2("0 setdest 1000 0 1e-9"))}).Nodes[0].Path
	if x := path.At(1000 * time.Second).Coord[0]; x < 0.999e-6 || x > 1.001e-6 {
		t.Errorf("got %v", x)
	}
}

func TestTraceNotesAndErrors(t *testing.T) {
	const both, starts = "0 1 1 2 3 3 4 5 6 7 8 8\n0 1 1 2 3 3 4 5 6 7 8 8\n", "0[0 0] 1[9 9]"
	checkExamples(t, []example{
		{content: ns2("5 setdest 0 0 0"), want: starts, note: "as SUMO's do"},
		{content: ns2("5 setdest 100 0 1"), want: starts, note: "no move after 5 s"},
		{content: ns2() + `$ns_ at 1 "$node_(7) setdest 1 1 1"`, want: starts + " 7[0 0]", note: "no first X_ or Y_ for 1 node"},
		{content: ns2("1 setdest 1 1 -2"), err: `"-2" is not a speed`},
		{content: ns2("1700000000 setdest 1 1 2"), err: "give seconds from the start"},
		{content: ns2("1 setdest 1 1 2 0"), err: "line 1: setdest has four numbers"},
		{content: ns2() + `$ns_ at 1 "$node_(0) setdest 1 1 1`, err: "line 5"},
		{content: ns2("1 fly away"), err: "write $node_(0) set X_"},
		{content: both, err: `could be 2D or 3D: write columns = "t,x,y"`},
		{content: both, columns: "t,x,y,z", want: "1[1 1 2] 2[1 1 2]"},
		{content: "0.0 1.5 2\n0.0 3 4\n", name: ".movements", want: "1[1.5 2] 2[3 4]"},
		{content: "0.0 1.5 2\n0.0 3 4\n", err: "t,x,y"},
		{content: "0 1 2 9 3 4\n0 1 2 9 3 4 5 6 7\n", err: "line 2, as 2D waypoints: the time 5 comes after 9"},
		{content: "0 1 2 9 3 4\n0 1 2 9 3\n", err: "line 2, as 2D waypoints: the last waypoint is incomplete"},
	})
}
