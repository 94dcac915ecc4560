package study

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Point is what the runs of one scenario share.
type Point struct {
	Simulator, Release string
	Installation       Installation
	Settings           scenario.Settings
	// Values are the settings as the user gave them. TopologyDigest is the SHA-256 of the topology that was read
	// from a file.
	Values         map[string]any
	TopologyDigest string
	// Out is where the simulator may leave files of its own.
	Out  string
	Code *Code
	// Digest is a hash of everything above that can change a result.
	Digest string
}

// Job is one run. It holds all that is needed to do it in another process, or on another machine.
type Job struct {
	Point    *Point
	Protocol string
	Seed     int
	// Name is a hash of everything that can change the result. Label names the run for people.
	Name, Label string
	// Capture changes no result.
	Capture simulator.Capture
}

// routes returns the routes to show on a map. Only the first seed has any, so that a change to them repeats few
// runs.
func (j Job) routes() scenario.Routes {
	if j.Seed > 1 {
		return scenario.Routes{}
	}
	return j.Point.Settings.Routes
}

func (j Job) name() string {
	routes := j.routes()
	sum := sha256.Sum256(fmt.Appendf(nil, "%s %q %d %d %q", j.Point.Digest, j.Protocol, j.Seed, routes.Random, routes.Between))
	return hex.EncodeToString(sum[:16])
}

// Do runs the job in this process. It calls progress with the simulated time and the fraction of the run that is
// done.
func (j Job) Do(ctx context.Context, progress func(now routing.Time, share float64)) (*results.Run, error) {
	settings := j.Point.Settings
	settings.Routes = j.routes()
	found, err := simulators[j.Point.Simulator].find(j.Point.Installation, settings.Radio, j.Point.Out)
	if err != nil {
		return nil, err
	}
	drawn, err := scenario.Draw(settings, uint64(j.Seed))
	if err != nil {
		return nil, err
	}
	outcome, err := found.Capturing(j.Capture).Run(ctx, withScenarioOptions(j.Protocol, settings), drawn, func(now routing.Time) {
		progress(now, min(1, now.Seconds()/drawn.TrafficEnd.Seconds()))
	})
	if err != nil {
		return nil, err
	}
	progress(routing.Never, 1)
	return results.Meter(drawn, outcome, settings.NameOf)
}
