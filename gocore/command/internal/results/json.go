package results

import (
	"bufio"
	"encoding/json"
	"io"
	"strconv"
)

// MarshalJSON keeps the fields' order, which a map would lose.
func (r row) MarshalJSON() ([]byte, error) { return r.appendJSON(nil) }

func (r row) appendJSON(text []byte) ([]byte, error) {
	text = append(text, '{')
	for i, f := range r {
		if i > 0 {
			text = append(text, ',')
		}
		value, err := json.Marshal(f.value)
		if err != nil {
			return nil, err
		}
		text = append(append(strconv.AppendQuoteToASCII(text, f.name), ':'), value...)
	}
	return append(text, '}'), nil
}

// WriteJSON writes the report as one object. Users' scripts rely on its fields.
func (r *Report) WriteJSON(w io.Writer) error {
	first := r.Experiments[0].Points[0]
	simulator, release, setting := any(first.Simulator), any(first.SimulatorVersion), any(first.Setting)
	results, claims, failures, notes := []row{}, []row{}, []row{}, []string{}
	for e, point := range r.points {
		if point != first {
			setting = nil
		}
		if point.Simulator != first.Simulator {
			simulator, release = nil, nil
		}
		for _, result := range point.Results {
			if result.Failed < e.Seeds {
				results = append(results, e.resultJSON(point, result))
			}
		}
	}
	for _, e := range r.Experiments {
		for _, v := range e.Verdicts {
			claims = append(claims, e.verdictJSON(v))
		}
		for _, f := range e.Failures {
			failures = append(failures, row{{"experiment", e.Name}, {"sweep", e.sweep(f.Point)}, {"protocol", f.Protocol}, {"seed", f.Seed}, {"cause", f.Cause}})
		}
		for _, note := range e.Notes {
			if e.Name != "" {
				note = e.Name + ": " + note
			}
			notes = append(notes, note)
		}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(row{
		{"hopbridge_version", r.Version}, {"title", r.Title}, {"size", r.Size}, {"simulator", simulator}, {"simulator_version", release},
		{"scenario", setting}, {"results", results}, {"claims", claims}, {"failures", failures}, {"notes", notes},
	})
}

func (e *Experiment) sweep(point *Point) row {
	sweep := row{}
	for _, axis := range e.Swept {
		sweep.add(axis.Key, point.Values[axis.Key])
	}
	return sweep
}

func (e *Experiment) resultJSON(point *Point, r *Result) row {
	object := row{
		{"protocol", r.Label}, {"oracle", r.Oracle}, {"sent", r.Sent}, {"delivered", r.Delivered}, {"losses", r.Losses},
		{"under_way", r.UnderWay}, {"duplicates", r.Duplicates}, {"no_path", r.NoPath}, {"failed", r.Failed},
	}
	for _, metric := range e.Metrics {
		object.add(metric.Name, r.Estimates[metric.Name])
	}
	return append(object, row{
		{"experiment", e.Name}, {"sweep", e.sweep(point)}, {"simulator", point.Simulator}, {"simulator_version", point.SimulatorVersion},
		{"scenario", point.Setting}, {"settings", point.Values},
	}...)
}

func (e *Experiment) verdictJSON(v Verdict) row {
	checks := []row{}
	for _, c := range v.Checks {
		check := row{{"sweep", e.sweep(c.Point)}, {"verdict", c.Finding}, {"ours", c.Ours}}
		if c.Baseline != "" {
			check = append(check, row{{"rival", c.Baseline}, {"theirs", c.Theirs}}...)
		}
		checks = append(checks, check)
	}
	return row{
		{"experiment", e.Name}, {"says", v.Says}, {"source", v.Source}, {"protocol", v.Protocol}, {"measure", v.Metric},
		{"claimed", v.Paper}, {"measured", v.Ours}, {"verdict", v.Finding}, {"not_run", append([]string{}, v.Missing...)}, {"checks", checks},
	}
}

// WriteRunsJSON writes a list with a flat object for each run.
func (r *Report) WriteRunsJSON(w io.Writer) error {
	buffer, before := bufio.NewWriter(w), "[\n"
	for line := range r.runRows {
		text, err := line.appendJSON(append(buffer.AvailableBuffer(), before...))
		if err != nil {
			return err
		}
		_, _ = buffer.Write(text) // Flush returns any error
		before = ",\n"
	}
	_, _ = buffer.WriteString("\n]\n")
	return buffer.Flush()
}
