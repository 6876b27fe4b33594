"""Reads the table in rules.txt, whose head explains it."""

import ast
import re
from dataclasses import dataclass
from pathlib import Path

from tests.generated.trees import chain, letter, number

OPERATIONS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
SIGNS = {ast.Eq: "=", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}


@dataclass(frozen=True)
class Rule:
    text: str
    claim: tuple
    conditions: tuple
    definitions: tuple
    slips: tuple
    wider: tuple


@dataclass(frozen=True)
class Family:
    models: list
    rules: list


def tree_of(node):
    match node:
        case ast.Constant(value):
            return number(value)
        case ast.Name(name):
            return letter(name)
        case ast.UnaryOp(ast.USub(), operand):
            return ("negative", tree_of(operand))
        case ast.BinOp(left, operation, right):
            return (OPERATIONS[type(operation)], tree_of(left), tree_of(right))
        case ast.Compare(left, signs, others):
            return chain([SIGNS[type(sign)] for sign in signs], map(tree_of, [left, *others]))
        case ast.Tuple(members):
            return ("both", *map(tree_of, members))
        case ast.Call(ast.Name(name), arguments):
            return ("call", name, *map(tree_of, arguments))
        case ast.Subscript(ast.Name(name), ast.Tuple(arguments)):
            return ("entry", name, *map(tree_of, arguments))
        case ast.Subscript(ast.Name(name), argument):
            return ("entry", name, tree_of(argument))
    raise ValueError(f"not part of a rule: {ast.unparse(node)}")


def parsed(text):
    if " := " in text:
        return chain([":="], map(parsed, text.split(" := ")))
    source = text.strip().replace("^", "**").replace(" = ", " == ")
    return tree_of(ast.parse(source, mode="eval").body)


def rule_of(line):
    claim, *clauses = line.split(" | ")
    parts = {"if": (), "given": (), "slip": (), "wide": ()}
    for clause in clauses:
        word, text = clause.split(maxsplit=1)
        parts[word] += tuple(map(parsed, text.split(";")))
    return Rule(line, parsed(claim), parts["if"], parts["given"], parts["slip"], parts["wide"])


def read_families(text):
    families = {}
    for line in re.sub(r"\n +", " ", text).splitlines():
        if heading := re.fullmatch(r"\[(.+)\] (.+)", line):
            name, models = heading.groups()
            family = families[name] = Family(models.split(), [])
        elif line and not line.startswith("#"):
            family.rules.append(rule_of(line))
    return families


FAMILIES = read_families(Path(__file__).with_name("rules.txt").read_text(encoding="utf-8"))
