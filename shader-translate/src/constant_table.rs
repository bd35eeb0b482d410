//! The names, types and registers of a shader's constants, up to shader model 3.
//!
//! A *packed* value holds a constant's numbers with no gaps, matrices row by row, as an effect keeps them.

use crate::Error;
use crate::comment::find_comment;
use crate::reader::{Budget, Reader};
use crate::reflection::{Base, Class, Member, Type};
use crate::types::DEEPEST_STRUCT;

/// The memory that a table may take, for each of its bytes. Entries can share names and types.
const GROWTH: usize = 256;
const REGISTER_BYTES: u32 = 16;

/// The `CTAB` comment of a shader.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "CTAB", alias = "D3DXSHADER_CONSTANTTABLE")]
#[non_exhaustive]
pub struct ConstantTable {
    /// The compiler that wrote it.
    pub creator: String,
    /// The shader's version token.
    pub version: u32,
    /// The constants and samplers. A name appears once for each set of registers that it is in.
    pub constants: Vec<Constant>,
}

/// A named run of registers.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "D3DXCONSTANT_DESC")]
#[non_exhaustive]
pub struct Constant {
    /// Its name in the source.
    pub name: String,
    /// Which registers it is in.
    pub set: RegisterSet,
    /// Its first register.
    pub first: u32,
    /// How many registers it has: fewer than its type takes, if the code does not read the last.
    pub count: u32,
    /// Its type.
    pub ty: Type,
    /// The words of its registers as the source initialises them: four a register, but one for `b#`.
    pub default: Option<Vec<u32>>,
    /// Where those words lie in the table, in bytes.
    #[doc(hidden)]
    pub default_offset: u32,
}

/// A file of registers. The numbers are Direct3D's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(alias = "D3DXREGISTER_SET")]
pub enum RegisterSet {
    /// `b#`.
    Bool,
    /// `i#`.
    Int,
    /// `c#`.
    Float,
    /// `s#`.
    Sampler,
}

/// Where one number of a constant goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// Its position in the packed value.
    pub number: u32,
    /// Its type in the packed value. The register's is [`RegisterSet::base`].
    pub base: Base,
    /// The register.
    pub register: u32,
    /// The register's component, 0 for x.
    pub component: u8,
}

impl RegisterSet {
    /// The type of the registers' components.
    pub fn base(self) -> Base {
        match self {
            Self::Bool => Base::Bool,
            Self::Int => Base::Int,
            Self::Float => Base::Float,
            Self::Sampler => Base::Sampler,
        }
    }

    /// The letter of its registers in assembly.
    pub fn letter(self) -> char {
        ['b', 'i', 'c', 's'][self as usize]
    }

    /// What a register holds where its constant has no number. A loop in `i#` steps by 1.
    pub fn blank(self) -> [u32; 4] {
        [0, 0, u32::from(self == Self::Int), 0]
    }

    /// How many of these registers one element of `ty` takes.
    pub fn registers_each(self, ty: &Type) -> u32 {
        match ty.class {
            Class::Struct => ty.members.iter().fold(0, |sum, member| self.registers(&member.ty).saturating_add(sum)),
            Class::Object => 1,
            _ if self == Self::Bool => ty.numbers_each(),
            Class::ColumnMajor => ty.columns,
            _ => ty.rows,
        }
    }

    /// How many of these registers the whole of `ty` takes.
    pub fn registers(self, ty: &Type) -> u32 {
        self.registers_each(ty).saturating_mul(ty.count())
    }

    /// Where a number of a scalar, vector or matrix goes: the register, counted from its first, and the component.
    #[inline]
    pub fn place(self, ty: &Type, row: u32, column: u32) -> (u32, u8) {
        let (major, minor, length) =
            if ty.class == Class::ColumnMajor { (column, row, ty.rows) } else { (row, column, ty.columns) };
        if self == Self::Bool { (major * length + minor, 0) } else { (major, minor as u8) }
    }
}

impl Constant {
    /// A scalar, vector or matrix, or an array of them, in float registers from `c0` on.
    #[doc(hidden)]
    pub fn from_register_zero(name: &str, ty: Type) -> Result<Self, String> {
        if ty.rows.max(ty.columns) > 4 {
            return Err(format!("`{name}` cannot have {} × {} numbers", ty.rows, ty.columns));
        }
        let (set, count) = (RegisterSet::Float, RegisterSet::Float.registers(&ty));
        Ok(Self { name: name.into(), set, first: 0, count, ty, default: None, default_offset: 0 })
    }

    /// Where each number of the packed value goes, but for those that have no register.
    pub fn placements(&self) -> Vec<Placement> {
        let mut placements = Vec::new();
        let (mut first_number, mut used) = (0, 0);
        self.ty.for_each_leaf(&mut |leaf| {
            for number in 0..leaf.numbers_each() {
                let (register, component) = self.set.place(leaf, number / leaf.columns, number % leaf.columns);
                if used + register < self.count {
                    let (number, register) = (first_number + number, self.first + used + register);
                    placements.push(Placement { number, base: leaf.base, register, component });
                }
            }
            first_number += leaf.numbers_each();
            used += self.set.registers_each(leaf);
            (used < self.count).then_some(())
        });
        placements
    }
}

impl ConstantTable {
    /// The table of a shader, if its compiler left one in it.
    ///
    /// # Errors
    /// [`Error::Malformed`] or [`Error::Limit`] if the table is damaged.
    #[doc(alias = "D3DXGetShaderConstantTable")]
    pub fn find(bytecode: &[u8]) -> Result<Option<Self>, Error> {
        let comment = find_comment(bytecode, *b"CTAB")?;
        comment.map(|range| Self::read(Reader::part(bytecode, range, "the constant table"))).transpose()
    }

    pub(crate) fn read(table: Reader) -> Result<Self, Error> {
        let mut budget = Budget::new(GROWTH * table.remaining(), "bytes of names and types in a constant table");
        let [_size, creator, version, count, entries] = { table }.words()?;
        let mut entries = table.at(entries)?;
        let constants = (0..count).map(|_| constant(table, &mut entries, &mut budget)).collect::<Result<_, _>>()?;
        Ok(Self { creator: table.name(creator).unwrap_or_default(), version, constants })
    }
}

fn halves(word: u32) -> [u32; 2] {
    [word & 0xffff, word >> 16]
}

fn constant(table: Reader, entries: &mut Reader, budget: &mut Budget) -> Result<Constant, Error> {
    let entry = *entries;
    let [name, registers, count, ty, default_offset] = entries.words()?;
    let ([set, first], [count, _]) = (halves(registers), halves(count));
    let known = [RegisterSet::Bool, RegisterSet::Int, RegisterSet::Float, RegisterSet::Sampler].get(set as usize);
    let set = *known.ok_or_else(|| entry.error(format!("unknown register set {set}")))?;
    let name = table.name(name)?;
    let ty = if ty == 0 { plain_registers(set, count) } else { read_type(table, ty, set, 0, budget)? };

    let words = count as usize * if set == RegisterSet::Bool { 1 } else { 4 };
    let default = table.at(default_offset).and_then(|mut values| values.take(4 * words, "a default value"));
    let default = default.ok().filter(|_| default_offset != 0).map(Reader::into_words);
    budget.spend(name.len() + default.as_ref().map_or(0, |words| 4 * words.len()))?;
    Ok(Constant { name, set, first, count, ty, default, default_offset })
}

/// The type of an entry that gives none, as in tables that tools write by hand.
fn plain_registers(set: RegisterSet, count: u32) -> Type {
    let (class, columns) = match set {
        RegisterSet::Bool => (Class::Scalar, 1),
        RegisterSet::Sampler => (Class::Object, 1),
        _ => (Class::Vector, 4),
    };
    Type { class, base: set.base(), rows: 1, columns, elements: if count > 1 { count } else { 0 }, members: Vec::new() }
}

fn read_type(table: Reader, offset: u32, set: RegisterSet, depth: usize, budget: &mut Budget) -> Result<Type, Error> {
    budget.spend(size_of::<Member>())?;
    let entry = table.at(offset)?;
    let [kind, size, counts, members] = { entry }.words()?;
    let ([class, base], size, [elements, member_count]) = (halves(kind), halves(size), halves(counts));
    // The table does not tell an array of one from no array.
    let elements = if elements > 1 { elements } else { 0 };
    let mut ty = Type::new(class, base, size, elements).map_err(|cause| entry.error(cause))?;
    if ty.class.is_numeric() && ty.rows.max(ty.columns) > 4 {
        return Err(entry.error(format!("a constant cannot have {} × {} numbers", ty.rows, ty.columns)));
    }
    if ty.class == Class::Struct {
        if member_count == 0 || depth == DEEPEST_STRUCT {
            return Err(entry.error(format!("a struct is empty, or nests more than {DEEPEST_STRUCT} deep")));
        }
        let (mut members, mut offset) = (table.at(members)?, 0_u32);
        for _ in 0..member_count {
            let [name, member] = members.words()?;
            let (name, member) = (table.name(name)?, read_type(table, member, set, depth + 1, budget)?);
            budget.spend(name.len())?;
            let size = set.registers(&member).saturating_mul(REGISTER_BYTES);
            ty.members.push(Member { name, semantic: None, offset, ty: member });
            offset = offset.saturating_add(size);
        }
    }
    Ok(ty)
}
