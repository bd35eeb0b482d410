//! The one table of opcodes, which drives decoding, checking, lowering's operand types and the disassembler.

/// What an instruction takes the bits of an operand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    Float,
    Sint,
    Uint,
    /// Single bits.
    Bits,
    /// Anything: the bits are moved as they are. Modifiers take them for floats.
    Any,
}

/// What one operand of an instruction is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A register that is written.
    Out(Type),
    /// A value that is read.
    In(Type),
    /// A value that is compared with zero.
    Test,
    Label,
    Resource,
    Sampler,
    /// A resource or the rasteriser.
    Sampled,
    /// What a declaration declares.
    Declared,
    /// A bare number, with no operand token before it.
    Word,
}

macro_rules! opcodes {
    ($($number:literal $opcode:ident $name:literal [$($role:expr),*])*) => {
        /// An operation or a declaration of shader model 4.1.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Opcode {
            $($opcode = $number,)*
        }

        impl Opcode {
            pub fn from_number(number: u32) -> Option<Self> {
                match number {
                    $($number => Some(Self::$opcode),)*
                    _ => None,
                }
            }

            /// Its name in assembly.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$opcode => $name,)*
                }
            }

            /// Its operands.
            pub fn roles(self) -> &'static [Role] {
                use {Role::*, Type::*};
                match self {
                    $(Self::$opcode => &[$($role),*],)*
                }
            }
        }
    };
}

opcodes! {
    0 Add "add" [Out(Float), In(Float), In(Float)]
    1 And "and" [Out(Bits), In(Bits), In(Bits)]
    2 Break "break" []
    3 Breakc "breakc" [Test]
    4 Call "call" [Label]
    5 Callc "callc" [Test, Label]
    6 Case "case" [In(Sint)]
    7 Continue "continue" []
    8 Continuec "continuec" [Test]
    9 Cut "cut" []
    10 Default "default" []
    11 DerivRtx "deriv_rtx" [Out(Float), In(Float)]
    12 DerivRty "deriv_rty" [Out(Float), In(Float)]
    13 Discard "discard" [Test]
    14 Div "div" [Out(Float), In(Float), In(Float)]
    15 Dp2 "dp2" [Out(Float), In(Float), In(Float)]
    16 Dp3 "dp3" [Out(Float), In(Float), In(Float)]
    17 Dp4 "dp4" [Out(Float), In(Float), In(Float)]
    18 Else "else" []
    19 Emit "emit" []
    20 EmitThenCut "emit_then_cut" []
    21 EndIf "endif" []
    22 EndLoop "endloop" []
    23 EndSwitch "endswitch" []
    24 Eq "eq" [Out(Uint), In(Float), In(Float)]
    25 Exp "exp" [Out(Float), In(Float)]
    26 Frc "frc" [Out(Float), In(Float)]
    27 Ftoi "ftoi" [Out(Sint), In(Float)]
    28 Ftou "ftou" [Out(Uint), In(Float)]
    29 Ge "ge" [Out(Uint), In(Float), In(Float)]
    30 Iadd "iadd" [Out(Sint), In(Sint), In(Sint)]
    31 If "if" [Test]
    32 Ieq "ieq" [Out(Uint), In(Sint), In(Sint)]
    33 Ige "ige" [Out(Uint), In(Sint), In(Sint)]
    34 Ilt "ilt" [Out(Uint), In(Sint), In(Sint)]
    35 Imad "imad" [Out(Sint), In(Sint), In(Sint), In(Sint)]
    36 Imax "imax" [Out(Sint), In(Sint), In(Sint)]
    37 Imin "imin" [Out(Sint), In(Sint), In(Sint)]
    38 Imul "imul" [Out(Sint), Out(Sint), In(Sint), In(Sint)]
    39 Ine "ine" [Out(Uint), In(Sint), In(Sint)]
    40 Ineg "ineg" [Out(Sint), In(Sint)]
    41 Ishl "ishl" [Out(Sint), In(Sint), In(Sint)]
    42 Ishr "ishr" [Out(Sint), In(Sint), In(Sint)]
    43 Itof "itof" [Out(Float), In(Sint)]
    44 Label "label" [Label]
    45 Ld "ld" [Out(Any), In(Sint), Resource]
    46 LdMs "ldms" [Out(Any), In(Sint), Resource, In(Sint)]
    47 Log "log" [Out(Float), In(Float)]
    48 Loop "loop" []
    49 Lt "lt" [Out(Uint), In(Float), In(Float)]
    50 Mad "mad" [Out(Float), In(Float), In(Float), In(Float)]
    51 Min "min" [Out(Float), In(Float), In(Float)]
    52 Max "max" [Out(Float), In(Float), In(Float)]
    53 DclImmediateConstantBuffer "dcl_immediateConstantBuffer" []
    54 Mov "mov" [Out(Any), In(Any)]
    55 Movc "movc" [Out(Any), In(Any), In(Any), In(Any)]
    56 Mul "mul" [Out(Float), In(Float), In(Float)]
    57 Ne "ne" [Out(Uint), In(Float), In(Float)]
    58 Nop "nop" []
    59 Not "not" [Out(Bits), In(Bits)]
    60 Or "or" [Out(Bits), In(Bits), In(Bits)]
    61 ResInfo "resinfo" [Out(Any), In(Uint), Resource]
    62 Ret "ret" []
    63 Retc "retc" [Test]
    64 RoundNe "round_ne" [Out(Float), In(Float)]
    65 RoundNi "round_ni" [Out(Float), In(Float)]
    66 RoundPi "round_pi" [Out(Float), In(Float)]
    67 RoundZ "round_z" [Out(Float), In(Float)]
    68 Rsq "rsq" [Out(Float), In(Float)]
    69 Sample "sample" [Out(Float), In(Float), Resource, Sampler]
    70 SampleC "sample_c" [Out(Float), In(Float), Resource, Sampler, In(Float)]
    71 SampleCLz "sample_c_lz" [Out(Float), In(Float), Resource, Sampler, In(Float)]
    72 SampleL "sample_l" [Out(Float), In(Float), Resource, Sampler, In(Float)]
    73 SampleD "sample_d" [Out(Float), In(Float), Resource, Sampler, In(Float), In(Float)]
    74 SampleB "sample_b" [Out(Float), In(Float), Resource, Sampler, In(Float)]
    75 Sqrt "sqrt" [Out(Float), In(Float)]
    76 Switch "switch" [In(Sint)]
    77 Sincos "sincos" [Out(Float), Out(Float), In(Float)]
    78 Udiv "udiv" [Out(Uint), Out(Uint), In(Uint), In(Uint)]
    79 Ult "ult" [Out(Uint), In(Uint), In(Uint)]
    80 Uge "uge" [Out(Uint), In(Uint), In(Uint)]
    81 Umul "umul" [Out(Uint), Out(Uint), In(Uint), In(Uint)]
    82 Umad "umad" [Out(Uint), In(Uint), In(Uint), In(Uint)]
    83 Umax "umax" [Out(Uint), In(Uint), In(Uint)]
    84 Umin "umin" [Out(Uint), In(Uint), In(Uint)]
    85 Ushr "ushr" [Out(Uint), In(Uint), In(Uint)]
    86 Utof "utof" [Out(Float), In(Uint)]
    87 Xor "xor" [Out(Bits), In(Bits), In(Bits)]
    88 DclResource "dcl_resource" [Declared, Word]
    89 DclConstantBuffer "dcl_constantbuffer" [Declared]
    90 DclSampler "dcl_sampler" [Declared]
    91 DclIndexRange "dcl_indexrange" [Declared, Word]
    92 DclOutputTopology "dcl_outputtopology" []
    93 DclInputPrimitive "dcl_inputprimitive" []
    94 DclMaxOut "dcl_maxout" [Word]
    95 DclInput "dcl_input" [Declared]
    96 DclInputSgv "dcl_input_sgv" [Declared, Word]
    97 DclInputSiv "dcl_input_siv" [Declared, Word]
    98 DclInputPs "dcl_input_ps" [Declared]
    99 DclInputPsSgv "dcl_input_ps_sgv" [Declared, Word]
    100 DclInputPsSiv "dcl_input_ps_siv" [Declared, Word]
    101 DclOutput "dcl_output" [Declared]
    102 DclOutputSgv "dcl_output_sgv" [Declared, Word]
    103 DclOutputSiv "dcl_output_siv" [Declared, Word]
    104 DclTemps "dcl_temps" [Word]
    105 DclIndexableTemp "dcl_indexableTemp" [Word, Word, Word]
    106 DclGlobalFlags "dcl_globalFlags" []
    108 Lod "lod" [Out(Float), In(Float), Resource, Sampler]
    109 Gather4 "gather4" [Out(Float), In(Float), Resource, Sampler]
    110 SamplePos "samplepos" [Out(Float), Sampled, In(Uint)]
    111 SampleInfo "sampleinfo" [Out(Any), Sampled]
}

impl Opcode {
    pub fn is_declaration(self) -> bool {
        self == Self::DclImmediateConstantBuffer
            || (Self::DclResource as u8..=Self::DclGlobalFlags as u8).contains(&(self as u8))
    }
}
