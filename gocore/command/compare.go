package command

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/hopbridge/hopbridge/gocore/command/internal/results"
	"github.com/hopbridge/hopbridge/gocore/command/internal/slurm"
	"github.com/hopbridge/hopbridge/gocore/command/internal/store"
	"github.com/hopbridge/hopbridge/gocore/command/internal/study"
	"github.com/hopbridge/hopbridge/gocore/command/internal/worker"
)

// settingFlags are the settings of a study that have their own flags.
var settingFlags = []struct{ name, defaultValue, help string }{
	{"sim", "ns3", "the `simulator`: ns3, cooja or ideal"},
	{"nodes", "50", "a `count` of random nodes, or a file of positions, links or mobility"},
	{"links", "", "an edge list, as a `file`, between the positions in --nodes"},
	{"columns", "", "the `names` of the columns of --nodes, if the file does not name them, such as id,x,y"},
	{"area", "", "`WIDTHxHEIGHT` in metres for random nodes (default grows with their number: 1500x300 for 50, in Cooja 150x150 for 25)"},
	{"range", "250", "radio range in `metres`"},
	{"speed", "0", "maximum speed of random waypoint mobility, in `m/s`"},
	{"traffic", "flows", "the traffic `pattern`: flows, random, sink or all-pairs"},
	{"warmup", "40", "`seconds` before the traffic"},
	{"duration", "30", "`seconds` of traffic"},
	{"interval", "1", "`seconds` between one source's packets"},
	{"seeds", "3", "`count` of random scenarios; every protocol runs on each"},
	{"mac", "contikimac", "in Cooja, the `MAC`: contikimac, or csma with the radio always on"},
	{"firmware", "", "in Cooja, emulate Sky motes that run this `image` of the modem"},
}

type compareFlags struct {
	study.Request
	captureFlags
	protocols, set, sbatch []string
	format                 string
	jobs                   int
	timeout                float64
	slurm, dryRun          bool
}

func compareCommand(prefix string) *cobra.Command {
	f := compareFlags{Request: study.Request{Installation: study.Installation{Prefix: prefix}}}
	command := &cobra.Command{
		Use:   "compare [STUDY.toml]",
		Short: "Run protocols on the same scenarios, and compare their results",
		Long: "Run protocols on the same scenarios, and compare their results.\n\n" +
			"By default, each node sends 100-byte packets to one other node after a warm-up. A study file can\n" +
			"sweep any setting, and flags override the file. A study's runs are stored as they end, so repeating\n" +
			"the command resumes the study. Results go to standard output, and progress to standard error.\n\n" +
			"Defaults that differ by simulator:\n" + study.DescribeDefaults(),
		Example: "  hopbridge compare --protocols vrr,gpsr,aodv --speed 20\n" +
			"  hopbridge compare --protocols vrr,olsr --nodes testbed.csv --range 1.8 --format json\n" +
			"  hopbridge compare --sim ideal --nodes '[100, 200, 400]' --set degree=8 --out results\n" +
			"  hopbridge compare examples/studies/vrr.toml --size full --slurm",
		Args: func(_ *cobra.Command, args []string) error {
			for i, arg := range args {
				if i > 0 || !strings.EqualFold(filepath.Ext(arg), ".toml") && !strings.Contains(strings.ToLower(arg), ".toml.") {
					return fmt.Errorf("compare takes flags and one study, a .toml file, not %q: join protocols with commas and no spaces, and give positions with --nodes", arg)
				}
				f.File = arg
			}
			return nil
		},
		RunE: func(command *cobra.Command, _ []string) error { return f.compare(command) },
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringSliceVar(&f.protocols, "protocols", nil, "`names`, each with any options as name:key=value")
	for _, flag := range settingFlags {
		flags.String(flag.name, flag.defaultValue, flag.help)
	}
	flags.StringArrayVar(&f.set, "set", nil, "any other setting of a study, as `KEY=VALUE`; a value such as [0, 20] is swept")
	flags.StringVar(&f.Size, "size", "", "the study's `size`: quick, or full (default quick)")
	flags.StringSliceVar(&f.Experiments, "experiment", nil, "run only the study's experiments with these `names`")
	addOutputFlags(flags, &f.format, &f.Out, "keep the runs, tables, figures and report.html in this `folder` (default for a study: STUDY-results)")
	flags.IntVar(&f.jobs, "jobs", 0, fmt.Sprintf("`count` of parallel runs (default one for each CPU core, or %d tasks with --slurm)", slurm.DefaultTasks))
	flags.Float64Var(&f.timeout, "timeout", 600, "stop a run as hung if its simulated time does not advance for this many `seconds`")
	flags.BoolVar(&f.dryRun, "dry-run", false, "check the input and count the missing runs, without running them")
	flags.BoolVar(&f.slurm, "slurm", false, "do the missing runs as a Slurm job array")
	flags.StringArrayVar(&f.sbatch, "sbatch", nil, "pass an `option` to sbatch, such as --sbatch=--time=8:00:00")
	addCoojaFlag(flags, &f.Cooja)
	f.addCaptureFlags(flags)
	completeCompare(command)
	return command
}

// resolve checks the flags that are not settings of a study, and adds the other flags to the request.
func (f *compareFlags) resolve(flags *pflag.FlagSet) error {
	if f.Out == "" && f.File != "" {
		name := filepath.Base(f.File)
		name = name[:strings.Index(strings.ToLower(name), ".toml")]
		if strings.EqualFold(f.Size, "full") {
			name += "-full"
		}
		f.Out = name + "-results"
	}
	switch {
	case flags.Changed("jobs") && f.jobs < 1:
		return fmt.Errorf("--jobs %d is out of range: use 1 or more", f.jobs)
	case !(f.timeout >= 0.1 && f.timeout <= 1e9):
		return fmt.Errorf("--timeout %g is out of range: use 0.1 to 1000000000 seconds", f.timeout)
	case f.slurm && f.Out == "":
		return errors.New("--slurm needs a folder that all nodes can write to: give one with --out")
	case f.sbatch != nil && !f.slurm:
		return errors.New("--sbatch is only for --slurm: add that, or leave it out")
	}
	if flags.Changed("protocols") {
		f.Flags = append(f.Flags, study.Flag{Name: "--protocols", Key: "protocols", Value: strings.Join(f.protocols, ",")})
	}
	for _, flag := range settingFlags {
		// An empty value, as from an unset variable in a script, means "not given" for a flag without a default.
		if text := flags.Lookup(flag.name).Value.String(); flags.Changed(flag.name) && (text != "" || flag.defaultValue != "") {
			f.Flags = append(f.Flags, study.Flag{Name: "--" + flag.name, Key: flag.name, Value: text})
		}
	}
	for _, setting := range f.set {
		key, value, found := strings.Cut(setting, "=")
		if !found {
			return fmt.Errorf("--set %q has no value: write it as --set loss=0.1", setting)
		}
		f.Flags = append(f.Flags, study.Flag{Name: "--set " + key, Key: key, Value: value})
	}
	return nil
}

func (f *compareFlags) compare(command *cobra.Command) (err error) {
	write, err := chooseFormat(f.format)
	if err != nil {
		return err
	}
	if err := f.resolve(command.Flags()); err != nil {
		return err
	}
	plan, err := study.Prepare(f.Request)
	if err != nil {
		return err
	}
	ctx, log := command.Context(), command.ErrOrStderr()
	if err := f.assign(plan.Jobs, f.Out); err != nil {
		return err
	}
	if f.dryRun {
		missing := plan.Jobs
		if f.Out != "" {
			missing = missingFrom(store.Reader(f.Out), missing)
		}
		_, err := fmt.Fprintf(command.OutOrStdout(), "%d of %d runs are missing.\n", len(missing), len(plan.Jobs))
		return err
	}
	defer announceCaptures(plan.Jobs, log)
	if f.Out == "" {
		memory := worker.NewMemory()
		if err := f.runLocally(ctx, plan.Jobs, memory, log); err != nil {
			return err
		}
		return present(results.Gather(plan.Outline, memory.Find), write, nil, command)
	}
	folder, err := store.Lock(f.Out)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, folder.Close()) }()
	if err := f.runMissing(ctx, folder, plan, log); err != nil {
		return err
	}
	return present(results.Gather(plan.Outline, folder.Find), write, folder, command)
}

func missingFrom(folder *store.Store, jobs []study.Job) []study.Job {
	return slices.DeleteFunc(slices.Clone(jobs), func(job study.Job) bool {
		_, err := folder.Find(job.Name)
		return err == nil && job.Capture.Trace == "" && job.Capture.Pcap == ""
	})
}

// runMissing does the runs that a folder lacks, including the runs that failed before.
func (f *compareFlags) runMissing(ctx context.Context, folder *store.Store, plan *study.Plan, log io.Writer) error {
	if err := folder.SaveOutline(plan.Outline); err != nil {
		return err
	}
	missing := missingFrom(folder, plan.Jobs)
	if stored := len(plan.Jobs) - len(missing); stored > 0 {
		fmt.Fprintf(log, "%d of the %d runs are in %s already.\n", stored, len(plan.Jobs), folder.Folder)
	}
	for _, job := range missing {
		if err := folder.Forget(job.Name); err != nil {
			return err
		}
	}
	if !f.slurm {
		return f.runLocally(ctx, missing, folder, log)
	}
	return slurm.Array{Store: folder, Tasks: cmp.Or(f.jobs, slurm.DefaultTasks), Timeout: f.hangTimeout(), Options: f.sbatch, Log: log}.Do(ctx, missing)
}

func (f *compareFlags) hangTimeout() time.Duration {
	return time.Duration(f.timeout * float64(time.Second))
}

func (f *compareFlags) runLocally(ctx context.Context, jobs []study.Job, saver worker.Saver, log io.Writer) error {
	progress := newProgress(log, len(jobs))
	defer progress.clear()
	return worker.Pool{Size: cmp.Or(f.jobs, runtime.GOMAXPROCS(0)), Timeout: f.hangTimeout(), Saver: saver, Progress: progress}.Do(ctx, jobs)
}
