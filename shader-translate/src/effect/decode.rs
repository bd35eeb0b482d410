//! Decodes fx_2_0.
//!
//! The file has a heap of names, types and numbers; then lists of parameters and techniques, which point into the
//! heap; then the strings and shaders of parameters, by object number; then the operands of states, by position.

use rustc_hash::FxHashMap;

use super::states::STATES;
use super::{Assignment, Effect, Operand, Parameter, Pass, TAG, Target, Technique, Value, XNA_TAG};
use crate::Error;
use crate::preshader::Preshader;
use crate::reader::{Budget, Reader};
use crate::reflection::{Base, Class, Member, Type};
use crate::types::DEEPEST_STRUCT;

/// The memory that an effect may take, for each of its bytes. Entries can share names, types and values.
const GROWTH: usize = 64;
const SHARED: u32 = 1;
const LITERAL: u32 = 2;
/// Stands for the technique of a sampler's state, and for the element of a pass's.
const NONE: u32 = u32::MAX;

/// Whose states these are: a technique, a pass and `NONE`; or `NONE`, a parameter and an element.
type Owner = [u32; 3];

pub(super) fn decode(bytes: &[u8]) -> Result<Effect, Error> {
    let mut file = Reader::new(bytes, "the effect");
    if bytes.starts_with(&XNA_TAG) {
        file = file.at({ file }.words::<2>()?[1])?;
    }
    let start = file;
    if file.word()?.to_le_bytes() != TAG {
        return Err(start.error("this is not the tag of a compiled effect (fx_2_0)"));
    }
    let heap = file.block("the effect's data")?;
    let [parameters, techniques, _, _] = file.words()?;
    let mut lists = file;
    skip_lists(&mut file, parameters, techniques)?;

    let budget = Budget::new(GROWTH * bytes.len(), "bytes of an effect once decoded");
    let mut decoder = Decoder { heap, objects: FxHashMap::default(), operands: FxHashMap::default(), budget };
    let [objects, operands] = file.words()?;
    for _ in 0..objects {
        decoder.objects.insert(file.word()?, file.block("a string or shader")?);
    }
    for _ in 0..operands {
        let owner = match file.words()? {
            [NONE, parameter, NONE] => [NONE, parameter, 0],
            [NONE, parameter, element] => [NONE, parameter, element],
            [technique, pass, _] => [technique, pass, NONE],
        };
        let [state, kind] = file.words()?;
        decoder.operands.insert((owner, state), (kind, file.block("a state's operand")?));
    }
    Ok(Effect {
        parameters: (0..parameters).map(|number| decoder.global(&mut lists, number)).collect::<Result<_, _>>()?,
        techniques: (0..techniques).map(|number| decoder.technique(&mut lists, number)).collect::<Result<_, _>>()?,
    })
}

fn skip_lists(file: &mut Reader, parameters: u32, techniques: u32) -> Result<(), Error> {
    let skip = |file: &mut Reader, count: u32, words: usize| {
        file.take((count as usize).saturating_mul(4 * words), "a list of annotations or states").map(drop)
    };
    for _ in 0..parameters {
        let [_type, _value, _flags, annotations] = file.words()?;
        skip(file, annotations, 2)?;
    }
    for _ in 0..techniques {
        let [_name, annotations, passes] = file.words()?;
        skip(file, annotations, 2)?;
        for _ in 0..passes {
            let [_name, annotations, states] = file.words()?;
            skip(file, annotations, 2)?;
            skip(file, states, 4)?;
        }
    }
    Ok(())
}

fn until_zero<'a>(text: &Reader<'a>) -> &'a [u8] {
    text.bytes().split(|byte| *byte == 0).next().unwrap_or_default()
}

fn text(bytes: &Reader) -> String {
    String::from_utf8_lossy(until_zero(bytes)).into_owned()
}

struct Decoder<'a> {
    heap: Reader<'a>,
    objects: FxHashMap<u32, Reader<'a>>,
    /// By owner and the state's position: the kind of operand, and its data.
    operands: FxHashMap<(Owner, u32), (u32, Reader<'a>)>,
    budget: Budget,
}

impl<'a> Decoder<'a> {
    fn global(&mut self, lists: &mut Reader, number: u32) -> Result<Parameter, Error> {
        let [ty, value, flags, annotations] = lists.words()?;
        Ok(Parameter {
            shared: flags & SHARED != 0,
            literal: flags & LITERAL != 0,
            annotations: self.annotations(lists, annotations)?,
            ..self.parameter(ty, value, number)?
        })
    }

    fn annotations(&mut self, lists: &mut Reader, count: u32) -> Result<Vec<Parameter>, Error> {
        (0..count).map(|_| lists.words().and_then(|[ty, value]| self.parameter(ty, value, NONE))).collect()
    }

    fn parameter(&mut self, ty: u32, value: u32, number: u32) -> Result<Parameter, Error> {
        let Member { name, semantic, ty, .. } = self.declaration(&mut self.heap.at(ty)?, 0)?;
        let value = self.value(&ty, self.heap.at(value)?, number)?;
        Ok(Parameter { name, semantic, ty, shared: false, literal: false, value, annotations: Vec::new() })
    }

    fn technique(&mut self, lists: &mut Reader, number: u32) -> Result<Technique, Error> {
        let [name, annotations, passes] = lists.words()?;
        Ok(Technique {
            name: self.name(name)?,
            annotations: self.annotations(lists, annotations)?,
            passes: (0..passes).map(|pass| self.pass(lists, [number, pass, NONE])).collect::<Result<_, _>>()?,
        })
    }

    fn pass(&mut self, lists: &mut Reader, owner: Owner) -> Result<Pass, Error> {
        let [name, annotations, states] = lists.words()?;
        Ok(Pass {
            name: self.name(name)?,
            annotations: self.annotations(lists, annotations)?,
            assignments: (0..states).map(|state| self.assignment(lists, owner, state)).collect::<Result<_, _>>()?,
        })
    }

    fn name(&mut self, offset: u32) -> Result<Option<String>, Error> {
        let name = self.heap.at(offset)?.block("a name")?;
        self.budget.spend(name.remaining())?;
        Ok(Some(text(&name)).filter(|name| !name.is_empty()))
    }

    fn declaration(&mut self, entry: &mut Reader, depth: usize) -> Result<Member, Error> {
        self.budget.spend(size_of::<Parameter>())?;
        let start = *entry;
        let [base, class, name, semantic, elements] = entry.words()?;
        let size = match class {
            0 | 2 | 3 => entry.words()?,
            1 => entry.words().map(|[columns, rows]| [rows, columns])?,
            _ => [0, 0],
        };
        let mut ty = Type::new(class, base, size, elements).map_err(|cause| start.error(cause))?;
        if ty.class == Class::Struct {
            let (count, mut offset) = (entry.word()?, 0_u32);
            if count == 0 || depth == DEEPEST_STRUCT {
                return Err(start.error(format!("a struct is empty, or nests more than {DEEPEST_STRUCT} deep")));
            }
            for _ in 0..count {
                let member = Member { offset, ..self.declaration(entry, depth + 1)? };
                if member.ty.class == Class::Object {
                    return Err(Error::Unsupported(format!("the member `{}` of a struct is an object", member.name)));
                }
                offset = offset.saturating_add(member.ty.numbers().saturating_mul(4));
                ty.members.push(member);
            }
        }
        Ok(Member { name: self.name(name)?.unwrap_or_default(), semantic: self.name(semantic)?, offset: 0, ty })
    }

    fn value(&mut self, ty: &Type, mut data: Reader, parameter: u32) -> Result<Value, Error> {
        if ty.class != Class::Object {
            let numbers = data.take((ty.numbers() as usize).saturating_mul(4), "a value")?;
            self.budget.spend(numbers.remaining())?;
            return Ok(Value::Numbers(numbers.into_words()));
        }
        self.budget.spend((ty.count() as usize).saturating_mul(size_of::<Vec<u8>>()))?;
        let elements = 0..ty.count();
        Ok(match ty.base {
            Base::String => {
                let strings = elements.map(|_| Ok(self.object(&mut data)?.as_ref().map_or(&[][..], until_zero).into()));
                Value::Strings(strings.collect::<Result<_, Error>>()?)
            }
            Base::VertexShader | Base::PixelShader => {
                let shaders = elements.map(|_| Ok(self.object(&mut data)?.map(|code| code.bytes().into())));
                Value::Shaders(shaders.collect::<Result<_, Error>>()?)
            }
            base if base.is_sampler() => {
                let samplers = elements.map(|element| {
                    let owner = [NONE, parameter, element];
                    (0..data.word()?).map(|state| self.assignment(&mut data, owner, state)).collect()
                });
                Value::Samplers(samplers.collect::<Result<_, Error>>()?)
            }
            base if base.is_texture() => Value::Texture,
            base => return Err(Error::Unsupported(format!("the effect has a parameter of type {base:?}"))),
        })
    }

    fn object(&mut self, data: &mut Reader) -> Result<Option<Reader<'a>>, Error> {
        let object = self.objects.get(&data.word()?).copied().filter(|object| object.remaining() > 0);
        self.budget.spend(object.map_or(0, |object| object.remaining()))?;
        Ok(object)
    }

    fn assignment(&mut self, list: &mut Reader, owner: Owner, position: u32) -> Result<Assignment, Error> {
        let entry = *list;
        let [number, index, ty, value] = list.words()?;
        let state = STATES.get(number as usize).ok_or_else(|| entry.error(format!("unknown state {number}")))?;
        let ty = self.declaration(&mut self.heap.at(ty)?, 0)?.ty;
        let in_sampler = owner[0] == NONE;
        if in_sampler && (!matches!(state.target, Target::Sampler(_) | Target::Texture) || ty.base.is_sampler()) {
            return Err(entry.error(format!("a sampler cannot set {} to a {:?}", state.name, ty.base)));
        }
        let operand = match self.operands.remove(&(owner, position)).filter(|(_, data)| data.remaining() > 0) {
            None => Operand::Value(self.value(&ty, self.heap.at(value)?, NONE)?),
            Some((0, code)) if ty.class == Class::Object => {
                Operand::Value(Value::Shaders(vec![Some(code.bytes().into())]))
            }
            Some((0, code)) => Operand::Expression(self.preshader(code)?),
            Some((1, path)) => Operand::Parameter(text(&path)),
            Some((2, mut data)) => {
                Operand::Selection { array: text(&data.block("an array's name")?), index: self.preshader(data)? }
            }
            Some((kind, data)) => return Err(data.error(format!("unknown kind {kind} of a state's operand"))),
        };
        Ok(Assignment { state, index, ty, operand })
    }

    fn preshader(&mut self, code: Reader) -> Result<Preshader, Error> {
        let preshader = Preshader::read(code)?;
        self.budget.spend(preshader.cells)?;
        Ok(preshader)
    }
}
