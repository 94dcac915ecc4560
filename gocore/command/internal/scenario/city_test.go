package scenario

import (
	"errors"
	"reflect"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

func cityOf(nodes int) Settings {
	return Settings{Placement: City, Nodes: nodes, Range: 50, Interval: 1, Duration: 1}
}

func drawnCity(t *testing.T, settings Settings, seed uint64) *Scenario {
	t.Helper()
	if err := settings.Check(); err != nil {
		t.Fatal(err)
	}
	settings, err := settings.Fitted()
	if err = errors.Join(err, settings.CheckSize()); err != nil {
		t.Fatal(err)
	}
	s, err := Draw(settings, seed)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestACityIsConnectedWithItsDegreeAndItsRiversStopNoSignal(t *testing.T) {
	for given, want := range map[float64]float64{0: 5, 8: 8} {
		settings := cityOf(600)
		settings.Degree = given
		s := drawnCity(t, settings, 1)
		shape := s.SnapshotAt(0).GraphStats()
		if degree := float64(2*shape.Links) / 600; !shape.Connected || shape.Nodes != 600 || degree < want || degree > 1.02*want {
			t.Errorf("degree %v gives %+v", given, shape)
		}
		if len(s.Obstacles) < 3 || len(s.Blockages) > 0 {
			t.Errorf("%d outlines make %d blockages", len(s.Obstacles), len(s.Blockages))
		}
	}
}

func TestOnlyTheSeedChangesACity(t *testing.T) {
	troubled, moving := cityOf(300), cityOf(300)
	troubled.NodesDown, troubled.MissingLinks, moving.Speed = 0.2, 0.1, 5
	first := drawnCity(t, cityOf(300), 1)
	if !reflect.DeepEqual(first.Paths, drawnCity(t, troubled, 1).Paths) || reflect.DeepEqual(first.Paths, drawnCity(t, cityOf(300), 2).Paths) {
		t.Error("the buildings do not follow the seed alone")
	}
	if s := drawnCity(t, moving, 1); !s.Moves() || !reflect.DeepEqual(s.positionsAt(0), first.positionsAt(0)) {
		t.Error("nodes that move should set out from their buildings")
	}
}

func TestWhatACityCannotHaveIsRefusedByName(t *testing.T) {
	for key, change := range map[string]func(*Settings){
		"area":        func(s *Settings) { s.Width, s.Height = 100, 100 },
		"area_nodes":  func(s *Settings) { s.AreaNodes = 10 },
		"fixed_nodes": func(s *Settings) { s.Fixed = []routing.Position{routing.At(0, 0)} },
		"obstacles":   func(s *Settings) { s.Obstacles = []Obstacle{{}} },
		"dimensions":  func(s *Settings) { s.Dimensions = 3 },
		"spacing":     func(s *Settings) { s.Spacing = 10 },
		"degree":      func(s *Settings) { s.Degree = 3 },
		"nodes":       func(s *Settings) { s.Nodes = 19 },
	} {
		settings := cityOf(100)
		change(&settings)
		if culprit := (*KeyError)(nil); !errors.As(settings.Check(), &culprit) || culprit.Key != key {
			t.Errorf("%s: got %v", key, settings.Check())
		}
	}
}
