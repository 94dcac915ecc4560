package scenario

import (
	"math"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

func TestAnUncertainOracleIsUniformWithinTheArea(t *testing.T) {
	fixed := []routing.Position{routing.At(400, 350), routing.At(0, 0)}
	s, err := Draw(Settings{Nodes: 2, Fixed: fixed, Width: 800, Height: 700, Range: 600, Uncertainty: 120, Interval: 1, Duration: 1}, 1)
	if err != nil {
		t.Fatal(err)
	}
	const answers = 4000
	oracle := s.World().Oracle()
	for node, truth := range fixed {
		var sum float64
		for range answers {
			centre, radius := oracle(node, 0)
			sum += centre.Distance(truth)
			if radius != 120 || centre.Distance(truth) > 120 || centre.Coord[0] < 0 || centre.Coord[1] < 0 {
				t.Fatalf("node %d is said to be within %v of %v", node, radius, centre)
			}
		}
		// A point of a disk, or of a quarter of one, is two thirds of the radius from its centre on average.
		if math.Abs(sum/answers-80) > 2 {
			t.Errorf("the answers for node %d are %v off on average", node, sum/answers)
		}
	}
}
