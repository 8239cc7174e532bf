package judge

import (
	"cmp"
	"slices"
)

// Most surpluses go the same few ways day after day. So the first time that a side has one, the repairer
// looks for some ways around it on the usual day, and from then on tries those before any search. They
// depend on the usual day alone, and thus not on which days a worker has happened to see.
type detours struct {
	usualRoom []int64
	// of holds each side's detours end to end, each as its length and its sides. It is nil until they are known.
	of      [][]int32
	blocked []blockage
}

// A blockage is a side that a search may not take, with the room that it has.
type blockage struct {
	side int32
	room int64
}

// A side has up to maxDetours.
const maxDetours = 4

// takeDetours moves as much of a side's surplus as its detours have room for.
func (r *repairer) takeDetours(side int32) {
	if r.detours.of[side] == nil {
		r.findDetours(side)
	}
	room := r.Room
	for rest := r.detours.of[side]; len(rest) > 0 && room[side] < 0; rest = rest[1+rest[0]:] {
		way, amount := rest[1:][:rest[0]], -room[side]
		for _, s := range way {
			amount = min(amount, room[s])
		}
		if r.Scanned += len(way); amount > 0 {
			for _, s := range way {
				r.send(s, amount)
			}
			r.send(side^1, amount)
		}
	}
}

// findDetours finds ways around a side, each without the narrowest side of those before. That is part of
// setting up, and is not counted again.
func (r *repairer) findDetours(side int32) {
	d, ends := &r.detours, [2]int32{r.Head[side^1], r.Head[side]}
	today, scanned, found := r.Room, r.Scanned, []int32{}
	r.Room, d.blocked = d.usualRoom, d.blocked[:0]
	for narrowest := side; len(d.blocked) < maxDetours && ends[0] != ends[1]; {
		d.blocked, r.Room[narrowest] = append(d.blocked, blockage{narrowest, r.Room[narrowest]}), 0
		meeting := r.meet(ends)
		if meeting < 0 {
			break
		}
		head := len(found)
		found = append(found, 0)
		for s := range int32(2) {
			for v := meeting; v != ends[s]; v = r.Head[r.searches[s].via[v]^1^s] {
				found = append(found, r.searches[s].via[v])
			}
		}
		found[head] = int32(len(found) - head - 1)
		narrowest = slices.MinFunc(found[head+1:], func(a, b int32) int { return cmp.Compare(r.Room[a], r.Room[b]) })
	}
	for _, b := range d.blocked {
		r.Room[b.side] = b.room
	}
	r.Room, r.Scanned, d.of[side] = today, scanned, found
}
