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
	if err := errors.Join(err, settings.CheckSize()); err != nil {
		t.Fatal(err)
	}
	s, err := Draw(settings, seed)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestACityIsConnectedAndItsRiversBlockNoSignal(t *testing.T) {
	for given, want := range map[float64]float64{0: 5, 8: 8} {
		settings := cityOf(600)
		settings.Degree = given
		s := drawnCity(t, settings, 1)
		stats := s.SnapshotAt(0).GraphStats()
		if degree := float64(2*stats.Links) / 600; !stats.Connected || stats.Nodes != 600 || degree < want || degree > 1.02*want {
			t.Errorf("degree %v gives %+v", given, stats)
		}
		if len(s.Obstacles) < 3 || len(s.Blockages) > 0 {
			t.Errorf("%d outlines make %d blockages", len(s.Obstacles), len(s.Blockages))
		}
	}
}

func TestOnlyTheSeedChangesACity(t *testing.T) {
	faulty, moving := cityOf(300), cityOf(300)
	faulty.NodesDown, faulty.MissingLinks = 0.2, 0.1
	moving.Speed = 5
	first := drawnCity(t, cityOf(300), 1)
	if !reflect.DeepEqual(first.Paths, drawnCity(t, faulty, 1).Paths) || reflect.DeepEqual(first.Paths, drawnCity(t, cityOf(300), 2).Paths) {
		t.Error("the buildings do not follow the seed alone")
	}
	if s := drawnCity(t, moving, 1); !s.Moves() || !reflect.DeepEqual(s.positionsAt(0), first.positionsAt(0)) {
		t.Error("nodes that move should set out from their buildings")
	}
}

func TestSettingsThatACityCannotHaveAreRejected(t *testing.T) {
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
		if keyErr := (*KeyError)(nil); !errors.As(settings.Check(), &keyErr) || keyErr.Key != key {
			t.Errorf("%s: got %v", key, settings.Check())
		}
	}
}
