package study

import (
	"context"
	"strings"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

const fourInARow = "id,x,y\nporch,0,0\nhall,200,0\ndesk,400,0\nroof,600,0\n"

func TestAllProtocolsSendToTheOneSink(t *testing.T) {
	for text, wantHops := range map[string]float64{
		`protocols = ["vrr", "dcbm"]`:                                   2,
		`protocols = ["vrr", "dcbm:sink=2", "dcbm:ttl=2"]`:              4.0 / 3,
		`protocols = ["vrr", "dcbm:sink=0"]` + "\nscenario.sink='desk'": 4.0 / 3,
		`protocols = ["dcbm:sink=4"]` + "\nscenario.sink='roof'":        2,
	} {
		plan := mustPrepare(t, Request{}, "simulator='ideal'\nseeds=1\nscenario.nodes='row.csv'\n"+text, "row.csv", fourInARow)
		for _, job := range plan.Jobs {
			run, err := job.Do(context.Background(), func(routing.Time, float64) {})
			if err != nil {
				t.Fatal(err)
			}
			if run.Sent != 90 || run.Delivered != 90 || run.Values["hops"] != wantHops {
				t.Errorf("%s: %s has %+v in %v hops", text, job.Protocol, run.Counts, run.Values["hops"])
			}
		}
	}
}

func TestSinksThatDisagreeAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		`protocols = ["vrr", "dcbm"]` + "\nscenario.traffic='flows'": "dcbm carries packets to its sink only",
		`protocols = ["dcbm:sink=5"]`:                                "there are only 4",
		`protocols = ["dcbm:sink=2"]` + "\nscenario.sink='desk'":     `"hall" as its sink, and the scenario has "desk"`,
		`protocols = ["dcbm:sink=2"]` + "\nscenario.sink='cellar'":   `names a node "cellar", and there is none`,
		`protocols = ["dcbm:sink=2", "dcbm:sink=1"]`:                 `"porch" as its sink, and dcbm:sink=2 has "hall"`,
	} {
		_, err := prepare(t, Request{}, "simulator='ideal'\nscenario.nodes='row.csv'\n"+text, "row.csv", fourInARow)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}
