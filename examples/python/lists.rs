//! The order of arguments and of parameters. The grammar could spell it out, but then a message could
//! only say which tokens may come next, and not why.

use crate::ast::*;
use crate::common::Error;

pub fn check_arguments(arguments: &[Argument], errors: &mut Vec<Error>) {
    let (mut after_keyword, mut after_double_star) = (false, false);
    for argument in arguments {
        match argument {
            Argument::Named(keyword) => {
                after_keyword = true;
                after_double_star |= keyword.node.name.is_none();
            }
            Argument::Positional(value) => {
                let problem = match value.node {
                    _ if after_double_star => "this argument must come before `**`",
                    ExprKind::Starred(_) => continue,
                    _ if after_keyword => "a positional argument must come before the keywords",
                    _ => continue,
                };
                errors.push(Error::action(problem.into(), value.span.clone()));
            }
        }
    }
}

pub fn check_parameters(parameters: &[Parameter], errors: &mut Vec<Error>) {
    use Parameter::*;
    let (mut after_default, mut after_slash, mut after_star) = (false, false, false);
    for (index, parameter) in parameters.iter().enumerate() {
        let next = parameters.get(index + 1);
        let problem = match parameter {
            Plain { default: None, .. } if after_default && !after_star => {
                Some("this parameter needs a default, since one before it has one")
            }
            Slash(_) if index == 0 => Some("`/` needs a parameter before it"),
            Slash(_) if after_slash => Some("there can be only one `/`"),
            Slash(_) if after_star => Some("`/` must come before `*`"),
            BareStar(_) | Star(_) if after_star => Some("there can be only one `*`"),
            BareStar(_) if !matches!(next, Some(Plain { .. })) => {
                Some("a bare `*` needs a named parameter after it")
            }
            DoubleStar(_) if next.is_some() => Some("the `**` parameter must come last"),
            _ => None,
        };
        if let Some(problem) = problem {
            let span = match parameter {
                Slash(span) | BareStar(span) => span,
                Plain { arg, .. } | Star(arg) | DoubleStar(arg) => &arg.span,
            };
            errors.push(Error::action(problem.into(), span.clone()));
        }
        after_default |= matches!(parameter, Plain { default: Some(_), .. });
        after_slash |= matches!(parameter, Slash(_));
        after_star |= matches!(parameter, BareStar(_) | Star(_));
    }
}
