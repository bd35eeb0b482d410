// Sorts the list by layer and viewport, so that each route's draw has only its own primitives, in their order.

struct Routes {
    // Where a vertex has its layer and its viewport, in words, and how many of each there are. With 1, it has none.
    words: vec2<u32>,
    counts: vec2<u32>,
    // The viewports that exist, one bit each.
    viewports: u32,
}

@group(0) @binding(3) var<storage> vertices: array<u32>;
// The numbers of the relay's vertices, as an index buffer.
@group(0) @binding(4) var<storage, read_write> drawn: array<u32>;
// Two for each route: the arguments of its indexed draw.
@group(0) @binding(5) var<storage, read_write> arguments: array<vec4<u32>>;
@group(0) @binding(6) var<uniform> routes: Routes;

const TEAM = 64u;

// For each member's share of the list: the primitives of earlier routes, and of this one.
var<workgroup> shares: array<vec2<u32>, TEAM>;

fn route_of(primitive: u32) -> u32 {
    let leading = 4u * list[primitive].x + routes.words;
    let chosen = vec2(vertices[leading.x], vertices[leading.y]);
    // A layer or viewport that cannot exist counts as 0.
    let valid = select(vec2(0u), chosen, chosen < routes.counts);
    return valid.x * routes.counts.y + valid.y;
}

// One workgroup for each route.
@compute @workgroup_size(TEAM)
fn sort_routes(@builtin(workgroup_id) group: vec3<u32>, @builtin(local_invocation_index) member: u32) {
    let corners = parameters.drawn_corners;
    let exists = (routes.viewports >> (group.x % routes.counts.y)) & 1u;
    let listed = exists * (state.draw.x / corners);
    let each = (listed + TEAM - 1u) / TEAM;
    let range = min(vec2(member, member + 1u) * each, vec2(listed));
    var sum = vec2(0u);
    for (var primitive = range.x; primitive < range.y; primitive++) {
        let route = route_of(primitive);
        sum += vec2(u32(route < group.x), u32(route == group.x));
    }
    shares[member] = sum;
    workgroupBarrier();
    var total = vec2(0u);
    var before = 0u;
    for (var other = 0u; other < TEAM; other++) {
        total += shares[other];
        before += select(0u, shares[other].y, other < member);
    }
    var place = (total.x + before) * corners;
    for (var primitive = range.x; primitive < range.y; primitive++) {
        if route_of(primitive) == group.x {
            for (var corner = 0u; corner < corners; corner++) {
                drawn[place + corner] = primitive * corners + corner;
            }
            place += corners;
        }
    }
    if member == 0u {
        arguments[2u * group.x] = vec4(total.y * corners, 1u, total.x * corners, 0u);
        arguments[2u * group.x + 1u] = vec4(0u);
    }
}
