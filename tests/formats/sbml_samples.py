"""Builds small SBML-qual files."""


def apply(operator, *operands):
    tagged = (
        f"<cn>{each}</cn>" if isinstance(each, int | float) else each if "<" in each else f"<ci> {each} </ci>"
        for each in operands
    )
    return f"<apply><{operator}/>{''.join(tagged)}</apply>"


def species(id_, **attributes):
    values = "".join(f' qual:{key}="{value}"' for key, value in attributes.items())
    return f'<qual:qualitativeSpecies qual:id="{id_}"{values}/>'


def transition(outputs, terms=(), default=0, inputs=""):
    listed = "".join(f'<qual:output qual:qualitativeSpecies="{id_}"/>' for id_ in outputs.split())
    body = "".join(
        f'\n<qual:functionTerm qual:resultLevel="{level}"><math xmlns="http://www.w3.org/1998/Math/MathML">{math}</math></qual:functionTerm>'
        for level, math in terms
    )
    body += "" if default is None else f'<qual:defaultTerm qual:resultLevel="{default}"/>'
    return (
        f'<qual:transition qual:id="t_{outputs[:1]}"><qual:listOfInputs>{inputs}</qual:listOfInputs>'
        f"<qual:listOfOutputs>{listed}</qual:listOfOutputs>"
        f"<qual:listOfFunctionTerms>{body}</qual:listOfFunctionTerms></qual:transition>"
    )


def sbml(all_species, *transitions, encoding="UTF-8"):
    return "\n".join(
        [
            f'<?xml version="1.0" encoding="{encoding}"?>',
            '<sbml xmlns="http://www.sbml.org/sbml/level3/version1/core" level="3" version="1" xmlns:qual="http://www.sbml.org/sbml/level3/version1/qual/version1"><model>',
            "<qual:listOfQualitativeSpecies>",
            *all_species,
            "</qual:listOfQualitativeSpecies><qual:listOfTransitions>",
            *transitions,
            "</qual:listOfTransitions></model></sbml>",
        ]
    )
