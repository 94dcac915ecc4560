package command

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hopbridge/hopbridge/gocore/command/internal/dissect"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator/ns3"
	"github.com/hopbridge/hopbridge/gocore/command/internal/study"
)

type captureFlags struct {
	record string
	nodes  []string
	pcap   bool
}

func (f *captureFlags) addCaptureFlags(flags *pflag.FlagSet) {
	flags.StringVar(&f.record, "record", "", "record the cores' events in this `file`, for replay; with several runs, each run's name is added to the file name")
	flags.BoolVar(&f.pcap, "pcap", false, "write each run's frames for Wireshark, to the --out folder or else to the current folder")
	flags.StringSliceVar(&f.nodes, "record-nodes", nil, "record and capture only the nodes with these `numbers`, counting from 1, such as 1,7-9")
}

// assign tells each job which files to write.
func (f *captureFlags) assign(jobs []study.Job, out string) error {
	if f.nodes != nil && f.record == "" && !f.pcap {
		return errors.New("--record-nodes is only for --record and --pcap: add one, or leave it out")
	}
	isBuiltIn := func(job study.Job) bool { return slices.Contains(ns3.BuiltIn(), job.Protocol) }
	recordable := len(slices.DeleteFunc(slices.Clone(jobs), isBuiltIn))
	if f.record != "" && recordable == 0 {
		return errors.New("ns-3's own protocols cannot be recorded: add one of hopbridge's, or use --pcap")
	}
	if f.record == "" && !f.pcap {
		return nil
	}
	taken := map[string]int{}
	for i := range jobs {
		job := &jobs[i]
		name := fileNameOf(job.Label)
		taken[name]++
		if taken[name] > 1 {
			name += fmt.Sprint("_", taken[name])
		}
		var errs [3]error
		job.Capture.Nodes, errs[0] = parseNodes(f.nodes, job.Point.Settings.Size())
		if f.pcap {
			job.Capture.Pcap, errs[1] = filepath.Abs(filepath.Join(out, name+".pcapng"))
		}
		if path, extension := f.record, filepath.Ext(f.record); path != "" && !isBuiltIn(*job) {
			if recordable > 1 {
				path = strings.TrimSuffix(path, extension) + "-" + name + extension
			}
			job.Capture.Trace, errs[2] = filepath.Abs(path)
		}
		if err := errors.Join(errs[:]...); err != nil {
			return err
		}
	}
	return nil
}

var unsafeInNames = regexp.MustCompile(`[^a-zA-Z0-9.]+`)

func fileNameOf(label string) string {
	const longest = 180
	name := strings.Trim(unsafeInNames.ReplaceAllString(strings.Replace(label, "seed ", "seed", 1), "-"), "-.")
	return name[max(0, len(name)-longest):]
}

func parseNodes(ranges []string, count int) ([]int, error) {
	var nodes []int
	for _, text := range ranges {
		from, to, isRange := strings.Cut(strings.ReplaceAll(text, " ", ""), "-")
		if !isRange {
			to = from
		}
		first, _ := strconv.Atoi(from) // a failure gives 0
		last, _ := strconv.Atoi(to)
		if first < 1 || last < first || last > count {
			return nil, fmt.Errorf("--record-nodes %q is out of range: use numbers from 1 to %d, such as 1,7-9", text, count)
		}
		for node := first; node <= last; node++ {
			nodes = append(nodes, node-1)
		}
	}
	slices.Sort(nodes)
	return slices.Compact(nodes), nil
}

func announceCaptures(jobs []study.Job, log io.Writer) {
	const maxNamed = 6
	var files []string
	for _, job := range jobs {
		for _, path := range []string{job.Capture.Trace, job.Capture.Pcap} {
			if _, err := os.Stat(path); err == nil {
				files = append(files, path)
			}
		}
	}
	for _, path := range files[:min(len(files), maxNamed)] {
		fmt.Fprintln(log, "Wrote", path)
	}
	if len(files) > maxNamed {
		fmt.Fprintf(log, "and %d more.\n", len(files)-maxNamed)
	}
}

func wiresharkCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "wireshark",
		Short: "Print a dissector for Wireshark, which shows every protocol's messages by field",
		Long: "Print a dissector for Wireshark, which shows every protocol's messages by field.\n\n" +
			"The dissector runs this program to decode each header, so print it again if you move the program.",
		Example: "  hopbridge wireshark > ~/.local/lib/wireshark/plugins/hopbridge.lua\n" +
			"  hopbridge wireshark > hopbridge.lua && tshark -X lua_script:hopbridge.lua -r vrr-seed1.pcapng",
		Args: cobra.NoArgs,
		RunE: func(command *cobra.Command, _ []string) error {
			program, err := os.Executable()
			if err == nil {
				_, err = io.WriteString(command.OutOrStdout(), dissect.Dissector(program))
			}
			return err
		},
	}
}
