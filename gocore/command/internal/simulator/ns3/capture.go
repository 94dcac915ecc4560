package ns3

import (
	"github.com/hopbridge/hopbridge/gocore/command/internal/capture"
	"github.com/hopbridge/hopbridge/gocore/command/internal/scenario"
	"github.com/hopbridge/hopbridge/gocore/command/internal/simulator"
	"github.com/hopbridge/hopbridge/internal/linklayer"
)

// Capturing implements [simulator.Simulator].
func (s *Simulator) Capturing(capture simulator.Capture) simulator.Simulator {
	return &Simulator{s.runner, s.release, capture}
}

func (s *Simulator) captureFlags() []string {
	return []string{"--record=" + s.capture.Trace, "--pcap=" + s.capture.Pcap}
}

// beginPcap writes the header of the capture file. The runner appends the frames.
func (s *Simulator) beginPcap(protocol string, settings scenario.Radio) error {
	if s.capture.Pcap == "" {
		return nil
	}
	pcap, err := capture.Create(s.capture.Pcap)
	if err != nil {
		return err
	}
	if settings.Standard == wpan {
		pcap.Interface(capture.IEEE802154, protocol, linklayer.Link{Acknowledged: true, MaxMessage: 1})
	} else {
		pcap.Interface(capture.IEEE80211, protocol, linklayer.Link{Acknowledged: true})
	}
	return pcap.Close()
}
