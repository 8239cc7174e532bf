package schema

// A Role is what a sheet of a workbook may hold.
type Role struct {
	Name    string // as --sheet takes it
	Label   string // in the page's drop-down
	Columns Places // the keys that the page offers for its columns
}

// Roles are all that a user can give to a sheet.
var Roles = []Role{
	{"routes", "Lanes", LaneSheet},
	{"candidates", "Proposed lanes", LaneSheet},
	{"sources", "Plants", SiteSheet},
	{"nodes", "Depots", SiteSheet},
	{"demand", "Customers", SiteSheet},
	{"proposed-sites", "Proposed sites", SiteSheet},
	{"commodities", "Products", 0},
	{"supplies", "Sources of each product", 0},
	{"seasons", "Seasons", 0},
	{"events", "Events or risks", EventSheet},
	{"settings", "Settings", 0},
	{"history", "History", HistorySheet},
	{"log", "Shipment log", LogSheet},
	{"forecast", "Forecast by month", SiteSheet},
	{"ignore", "Ignore", 0},
}

// RoleNames returns the names of the Roles.
func RoleNames() []string {
	names := make([]string, len(Roles))
	for i, r := range Roles {
		names[i] = r.Name
	}
	return names
}

// RoleLabel returns the label of a role, or the name itself if that is not known.
func RoleLabel(name string) string {
	for _, r := range Roles {
		if r.Name == name {
			return r.Label
		}
	}
	return name
}
