package scenario

import "encoding/json"

// capacityFields are a Capacity's own, for encoding/json.
type capacityFields struct {
	States       []State      `json:",omitzero"`
	Joint        []JointState `json:",omitzero"`
	Vehicles     int          `json:",omitzero"`
	Each         Amount       `json:",omitzero"`
	Availability float64      `json:",omitzero"`
	VehicleSize  Amount       `json:",omitzero"`
}

// MarshalJSON writes c so that encoding/json can carry a whole [Scenario], to the last bit, to another
// machine with the same version. That is not the scenario file, which [Write] makes.
func (c Capacity) MarshalJSON() ([]byte, error) {
	return json.Marshal(capacityFields{c.states, c.joint, c.vehicles, c.each, c.availability, c.vehicleSize})
}

// UnmarshalJSON reads what MarshalJSON writes. [Scenario.Validate] says whether it can be used.
func (c *Capacity) UnmarshalJSON(data []byte) error {
	var f capacityFields
	err := json.Unmarshal(data, &f)
	*c = Capacity{f.States, f.Joint, f.Vehicles, f.Each, f.Availability, f.VehicleSize}
	return err
}
