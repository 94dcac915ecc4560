package routing

// MaxInterest is the length of the longest interest, in bytes. Such an interest
// and a protocol's own fields fit in the smallest frame.
const MaxInterest = 64

const sinkOption = "sink"

// SinkOption is the option that each protocol with [Traits.HasSink] declares.
// Hosts read it, and a core learns the sink's address from its [Start] event.
func SinkOption() Option {
	return Option{Name: sinkOption, Type: Int, Default: "0", Min: 0, Max: 1<<24 - 1,
		Help: "the sink's number, counting from 1, or its mote ID in Cooja; 0 is the first node"}
}

// Sink returns the number that the user gave the sink. It is 0 for the first
// node, and for a protocol without a sink.
func (s Spec) Sink() int {
	if v := s.Options.find(sinkOption); v != nil && s.Traits().HasSink {
		return int(v.number)
	}
	return 0
}
