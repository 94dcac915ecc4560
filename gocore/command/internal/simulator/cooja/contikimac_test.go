package cooja

import (
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
)

const (
	macProtocol = "gpsr:hello=15s"
	macSeeds    = 5
)

// BenchmarkModelAgainstFirmware makes the table in docs/contikimac.md.
func BenchmarkModelAgainstFirmware(b *testing.B) {
	for _, load := range []struct {
		name               string
		interval, duration float64
	}{{"idle", 240, 240}, {"light", 30, 240}, {"congested", 3, 180}} {
		b.Run(load.name, func(b *testing.B) {
			settings := scenario.Settings{
				Nodes: 16, Width: 120, Height: 120, Range: 50,
				WarmUp: 40, Interval: load.interval, Duration: load.duration,
			}
			modelled, emulated := newMACRuns(b, ""), newMACRuns(b, needFirmware(b))
			// The MACs take turns, so that a change in the machine's load slows both.
			for seed := range uint64(macSeeds) {
				modelled.run(b, draw(b, settings, seed+1), settings)
				emulated.run(b, draw(b, settings, seed+1), settings)
			}
			model, firmware := modelled.summarize(b), emulated.summarize(b)
			gap := func(unit string, value, limit float64) {
				b.ReportMetric(value, unit)
				if math.Abs(value) > limit {
					b.Errorf("the model is off by %.1f %s, and should be within %.0f", value, unit, limit)
				}
			}
			gap("delivery-points", 100*(model.delivery-firmware.delivery), 2)
			gap("delay-%", 100*(model.delay/firmware.delay-1), 15)
			gap("duty-cycle-%", 100*(model.dutyCycle/firmware.dutyCycle-1), 15)
			b.ReportMetric(emulated.seconds/modelled.seconds, "times-faster")
		})
	}
}

// macRuns are the runs of one MAC.
type macRuns struct {
	*Simulator
	runs []*results.Run
	// seconds is the wall time from first to last event, which leaves out starting Java.
	seconds float64
}

func newMACRuns(b *testing.B, firmware string) *macRuns {
	b.Helper()
	return &macRuns{Simulator: needCooja(b, Options{Firmware: firmware, Out: b.TempDir()})}
}

func (r *macRuns) run(b *testing.B, drawn *scenario.Scenario, settings scenario.Settings) {
	b.Helper()
	run, err := results.Meter(drawn, runScenario(b, r.Simulator, macProtocol, drawn), settings.NameOf)
	if err != nil {
		b.Fatal(err)
	}
	r.runs = append(r.runs, run)
	if testing.Verbose() {
		b.Logf("seed %d: %d of %d delivered", drawn.Seed, run.Delivered, run.Sent)
	}
	log := readFile(b, filepath.Join(r.options.Out, fileName(macProtocol, drawn.Seed)+".log"))
	match := regexp.MustCompile(`Runtime: (\d+) ms`).FindStringSubmatch(log)
	if match == nil {
		b.Fatalf("the log gives no run time:\n%s", log)
	}
	milliseconds, _ := strconv.ParseFloat(match[1], 64) // the pattern has only digits
	r.seconds += milliseconds / 1000
}

type macMeans struct{ delivery, delay, dutyCycle float64 }

func (r *macRuns) summarize(b *testing.B) macMeans {
	b.Helper()
	estimate := func(measure string) results.Estimate {
		var values []float64
		for _, run := range r.runs {
			values = append(values, run.Value(measure))
		}
		return results.EstimateOf(values)
	}
	delivery, delay, dutyCycle := estimate("delivery"), estimate("delay_ms"), estimate("duty_cycle")
	_, links := r.Describe(scenario.Radio{})
	b.Logf("%s: delivery %.1f ± %.1f%%, delay %.0f ± %.0f ms, duty cycle %.3f ± %.3f%%, %.1f s", links,
		100*(*delivery.Mean), 100*(*delivery.CI95), *delay.Mean, *delay.CI95, 100*(*dutyCycle.Mean), 100*(*dutyCycle.CI95), r.seconds)
	return macMeans{*delivery.Mean, *delay.Mean, *dutyCycle.Mean}
}
