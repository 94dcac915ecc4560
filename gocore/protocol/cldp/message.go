package cldp

import (
	"github.com/hopbridge/hopbridge/gocore/internal/face"
	"github.com/hopbridge/hopbridge/gocore/internal/geo"
	"github.com/hopbridge/hopbridge/gocore/internal/geom"
	"github.com/hopbridge/hopbridge/gocore/routing"
	"github.com/hopbridge/hopbridge/gocore/wire"
)

// task is the purpose of a probe.
type task uint8

const (
	// detectCrossing goes round a face, and looks for a link that crosses the probed link.
	detectCrossing task = iota + 1
	// prepareRemoval does the same, and makes sure that no other link of the face is removed at the same time.
	prepareRemoval
	// reprobeFace goes round the face that a removal has created, and schedules new probes of its links.
	reprobeFace
	// checkPath goes by face routing from the owner of a removed link to the far end, which answers with confirmPath.
	checkPath
	confirmPath
)

type probe struct {
	task   task
	serial uint8
	// backward says that the probe is on the face that uses the link in the direction from far to owner.
	backward bool
	// crossed says that a link of the face crosses the probed link. twice says that the face uses the probed
	// link in both directions. yielded says that another removal has priority.
	crossed, twice, yielded bool
	owner, far              face.Vertex
	// Only checkPath uses the whole walk. The other tasks use only its Steps and Mark.
	walk face.Walk
}

func (p *probe) flags() [4]*bool { return [...]*bool{&p.backward, &p.crossed, &p.twice, &p.yielded} }

func (p *probe) send(hop *geo.Hop, to routing.Address) {
	w, first := hop.BeginControl(), uint8(p.task)
	for i, flag := range p.flags() {
		if *flag {
			first |= 16 << i
		}
	}
	w.Uint8(first)
	w.Uint8(p.serial)
	for _, end := range [...]face.Vertex{p.owner, p.far} {
		w.Address(end.Address)
		w.Float32(end.At[0])
		w.Float32(end.At[1])
	}
	if p.task == checkPath {
		p.walk.Write(w)
	} else {
		w.Uint16(p.walk.Steps)
		w.Address(p.walk.Mark.From)
		w.Address(p.walk.Mark.To)
	}
	hop.SendControl(to)
}

func (n *node) ReadControl(r *wire.Reader) {
	first, p := r.Uint8(), &n.probe
	*p = probe{task: task(first & 15), serial: r.Uint8()}
	for i, flag := range p.flags() {
		*flag = first&(16<<i) != 0
	}
	for _, end := range [...]*face.Vertex{&p.owner, &p.far} {
		*end = face.Vertex{Address: r.Address(), At: geom.XY{r.Float32(), r.Float32()}}
	}
	if p.task == checkPath {
		p.walk.Read(r)
	} else {
		p.walk.Steps, p.walk.Mark = r.Uint16(), face.Edge{From: routing.Address(r.Uint32()), To: routing.Address(r.Uint32())}
	}
	if p.task < detectCrossing || p.task > confirmPath {
		r.Fail()
	}
}
