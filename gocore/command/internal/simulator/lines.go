package simulator

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// ErrNoTotals means that a simulator's output ended before the totals line.
var ErrNoTotals = errors.New("the simulator's results are incomplete")

// ReadLines parses the output of a simulator's process, and copies all other lines to log.
// It reads to the end even after an error. Times are in nanoseconds, and nodes count from
// zero. Nothing stores this format, so it is free to change.
//
//	hopbridge:at TIME                   progress
//	hopbridge:delivered TIME HOPS       one of these three for each packet, in order
//	hopbridge:lost REASON
//	hopbridge:under-way
//	hopbridge:route NODE...             of the previous packet, if it has RecordRoute set
//	hopbridge:load FRAMES...            of each node
//	hopbridge:radio ON OBSERVED JOULES  in seconds, if the radios are measured
//	hopbridge:deaths TIME...            if there are any
//	hopbridge:totals WARM-UP FRAMES BYTES DUPLICATES
func ReadLines(from io.Reader, progress func(routing.Time), log io.Writer) (Outcome, error) {
	var outcome Outcome
	var unreadable error
	incomplete := ErrNoTotals
	for lines := bufio.NewReader(from); ; {
		line, err := lines.ReadString('\n')
		// A protocol under development may print text without a newline, so the prefix can be in the middle of a
		// line.
		if other, record, found := strings.Cut(line, "hopbridge:"); found && err == nil {
			keyword, rest, _ := strings.Cut(strings.TrimRight(record, "\r\n"), " ")
			known, problem := outcome.parseLine(keyword, rest, progress)
			if problem != nil {
				unreadable = cmp.Or(unreadable, fmt.Errorf("the simulator wrote %.200q: %w", line, problem))
			}
			if known {
				line = other
			}
			if keyword == "totals" {
				incomplete = nil
			}
		}
		_, _ = io.WriteString(log, line) // a failure to log must not lose the result
		if errors.Is(err, io.EOF) {
			return outcome, cmp.Or(unreadable, incomplete)
		}
		if err != nil {
			return outcome, err
		}
	}
}

func (o *Outcome) parseLine(keyword, rest string, progress func(routing.Time)) (known bool, err error) {
	switch keyword {
	case "at":
		var now routing.Time
		_, err = fmt.Sscan(rest, &now)
		if err == nil {
			progress(now)
		}
	case "delivered":
		fate := Fate{Delivered: true}
		_, err = fmt.Sscan(rest, &fate.Arrived, &fate.Hops)
		o.Fates = append(o.Fates, fate)
	case "lost":
		o.Fates = append(o.Fates, Fate{Lost: routing.Reason(rest)})
	case "under-way":
		o.Fates = append(o.Fates, Fate{})
	case "route":
		if len(o.Fates) == 0 {
			return true, errors.New("no packet comes before it")
		}
		o.Fates[len(o.Fates)-1].Route, err = integers[int](rest)
	case "load":
		o.Load, err = integers[int](rest)
	case "radio":
		o.Radio = &Radio{}
		_, err = fmt.Sscan(rest, &o.Radio.OnSeconds, &o.Radio.ObservedSeconds, &o.Radio.Joules)
	case "deaths":
		o.Deaths, err = integers[routing.Time](rest)
	case "totals":
		_, err = fmt.Sscan(rest, &o.WarmUpFrames, &o.Frames, &o.Bytes, &o.Duplicates)
	default:
		return false, nil
	}
	return true, err
}

func integers[T ~int | ~int64](text string) (numbers []T, _ error) {
	for _, field := range strings.Fields(text) {
		number, err := strconv.ParseInt(field, 10, 64)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, T(number))
	}
	return numbers, nil
}

// Covers returns an error unless the outcome has each packet and node of the scenario.
func (o *Outcome) Covers(s *scenario.Scenario) error {
	if len(o.Fates) != len(s.Packets) || len(o.Load) != len(s.Paths) {
		return fmt.Errorf("the simulator's results have %d packets of %d, and %d nodes of %d", len(o.Fates), len(s.Packets), len(o.Load), len(s.Paths))
	}
	return nil
}
