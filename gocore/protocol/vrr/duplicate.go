package vrr

import (
	"hash/crc32"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// recentFrames detects duplicates of the messages that leave no path entry to detect them by. Duplicates of a
// setup_req or setup_fail would multiply along a long route. The duplicate of a repair could be accepted after
// the original was refused.
type recentFrames struct {
	frames [16]struct {
		sender   routing.Address
		checksum uint32
		heard    routing.Time
	}
	oldest int
}

// recordFrame adds a frame to the recent frames, unless it is a duplicate.
func (n *node) recordFrame(k kind, ev *routing.Event) (duplicate bool) {
	if k != kindSetupReq && k != kindSetupFail && k != kindRepair {
		return false
	}
	r, checksum := &n.recentFrames, crc32.ChecksumIEEE(ev.Header)
	for _, f := range &r.frames {
		// A retransmission by the source comes after this time, and so does not count as a duplicate.
		if f.sender == ev.Peer && f.checksum == checksum && n.now < f.heard+n.answerWait/2 {
			return true
		}
	}
	f := &r.frames[r.oldest]
	f.sender, f.checksum, f.heard = ev.Peer, checksum, n.now
	r.oldest = (r.oldest + 1) % len(r.frames)
	return false
}
