// The shaders of the particle example.

cbuffer Constants : register(b0) {
    float4x4 view;
    float4x4 projection;
    float step_seconds;
    uint step_number;
};

static const uint LAUNCHER = 0, ROCKET = 1, SPARK = 2;
static const uint SPARKS = 120;
static const float SPARK_SECONDS = 2.4;

struct Particle {
    float3 position : POSITION;
    // The seconds until it fires, bursts or goes out.
    float timer : TIMER;
    float3 velocity : VELOCITY;
    // The kind in the low byte, and the hue in the next.
    uint style : STYLE;
};

//! vs_4_0 vertex
Particle vertex(Particle particle) {
    return particle;
}

// Three numbers from 0 to 1.
float3 random(uint seed) {
    uint3 bits = (seed + step_number * 7919) * uint3(747796405, 2891336453, 1597334677) + 12345;
    bits = (bits ^ bits >> 15) * 2246822519;
    bits = (bits ^ bits >> 13) * 3266489917;
    return (bits >> 8) / 16777216.0;
}

Particle spawn(Particle parent, uint kind, float3 velocity, float timer) {
    Particle child = { parent.position, timer, velocity, parent.style & 0xff00 | kind };
    return child;
}

// Moves each particle on by one step. What it does not append is gone.
//! gs_4_0 simulate
[maxvertexcount(SPARKS)]
void simulate(point Particle input[1], uint id : SV_PrimitiveID, inout PointStream<Particle> next) {
    Particle particle = input[0];
    uint kind = particle.style & 0xff;
    float3 chance = random(id);
    particle.timer -= step_seconds;

    if (kind == LAUNCHER) {
        if (particle.timer <= 0) {
            particle.timer = 0.7 + chance.y;
            particle.style += 0x4f00;
            next.Append(spawn(particle, ROCKET, float3(-2, 9, -2) + chance * float3(4, 4.5, 4), 1.1 + 0.5 * chance.x));
        }
        next.Append(particle);
        return;
    }

    particle.velocity.y -= (kind == ROCKET ? 5 : 2) * step_seconds;
    particle.velocity *= kind == ROCKET ? 1 : exp(-1.5 * step_seconds);
    particle.position += particle.velocity * step_seconds;
    if (particle.timer > 0) {
        next.Append(particle);
        if (kind == ROCKET)
            next.Append(spawn(particle, SPARK, chance - 0.5, 0.7));
    } else if (kind == ROCKET) {
        // A spiral at the golden angle covers a sphere evenly.
        for (uint spark = 0; spark < SPARKS; spark++) {
            float height = 1 - (2 * spark + 1.0) / SPARKS, angle = spark * 2.39996;
            float3 direction = float3(cos(angle), 0, sin(angle)) * sqrt(1 - height * height) + float3(0, height, 0);
            float3 own = random(id + 1000 * spark);
            next.Append(spawn(particle, SPARK, direction * (5 + 2 * chance.z + own.x), SPARK_SECONDS * (0.7 + 0.3 * own.y)));
        }
    }
}

struct Corner {
    float4 projected : SV_Position;
    float2 offset : OFFSET;
    nointerpolation float3 color : COLOR;
};

// Turns each particle into a quad that faces the eye and is stretched along its motion.
//! gs_4_0 streak
[maxvertexcount(4)]
void streak(point Particle input[1], inout TriangleStream<Corner> quad) {
    Particle particle = input[0];
    uint kind = particle.style & 0xff;
    if (kind == LAUNCHER)
        return;

    float3 centre = mul(view, float4(particle.position, 1)).xyz;
    float2 motion = mul((float3x3)view, particle.velocity).xy + 1e-4;
    float2 along = normalize(motion), across = float2(along.y, -along.x);
    float3 hue = saturate(abs(frac((particle.style >> 8 & 0xff) / 256.0 + float3(0, 2, 1) / 3) * 6 - 3) - 1);
    float3 color = kind == ROCKET ? float3(3, 2, 1) : (hue + 0.12) * 2.2 * particle.timer;
    for (uint index = 0; index < 4; index++) {
        float2 offset = float2(index >> 1, index & 1) * 2 - 1;
        float2 extent = offset.x * 0.2 * across + offset.y * (0.2 + 0.13 * length(motion)) * along;
        Corner corner = { mul(projection, float4(centre + float3(extent, 0), 1)), offset, color };
        quad.Append(corner);
    }
}

//! ps_4_0 glow
float4 glow(Corner corner) : SV_Target {
    return float4(corner.color * pow(saturate(1 - length(corner.offset)), 4), 0);
}
