package geo

import (
	"time"

	"github.com/hopbridge/hopbridge/gocore/internal/location"
	"github.com/hopbridge/hopbridge/gocore/routing"
)

// NewProtocol adds Decode and the location service to a protocol whose cores come from [New].
func NewProtocol(protocol routing.Protocol) routing.Protocol {
	protocol.Decode = func(options routing.Values, header []byte) (name string, fields any) {
		c := protocol.New(routing.Config{Address: 1, Options: options, Link: routing.Link{MaxFrame: 1 << 13, FrameTime: time.Millisecond}}).(*core)
		if c.read(header) {
			name = [...]string{Beacon: "beacon", Data: "data", Control: "control"}[c.hop.Header.Kind]
		}
		parts := struct {
			Header
			any
			beacon any
		}{c.hop.Header, c.forwarder.DecodedHeader(), nil}
		if c.extension != nil {
			parts.beacon = c.extension.DecodedBeacon()
		}
		return name, &parts
	}
	return location.Offer(protocol)
}
