"""Turn LaTeX into MathML, which browsers draw without a script or a font from the network."""

import html
import re
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

_CHARACTER_REFERENCE = re.compile(r"&#x[0-9A-Fa-f]{1,6};")
# Only attributes of layout are kept. Commands such as \href and \style would set others.
_LAYOUT_ATTRIBUTE = re.compile(
    r"display(style)?|math(variant|size|color|background)|(column|row)(align|spacing|lines)|[lr]space|(min|max)size"
    r"|accent(under)?|fence|form|largeop|movablelimits|separator|stretchy|symmetric|linethickness|notation"
    r"|scriptlevel|width|height|depth|voffset"
)
# A few nested definitions can expand to any length.
_DEFINITION = re.compile(r"\\(def|(re)?newcommand|newenvironment)(?![a-zA-Z])")


def mathml(latex: str, is_block: bool = False) -> str:
    """Return the equation as MathML, in which any HTML is text. A ValueError says why it cannot be drawn."""
    if _DEFINITION.search(latex):
        raise ValueError("it defines a command")
    # The converter lacks \arg, and knows the layout "aligned" only as "align*".
    latex = re.sub(r"\\(arg(?:min|max)?)(?![a-zA-Z])", r"\\operatorname{\1}", latex)
    latex = re.sub(r"(\\(?:begin|end))\{aligned\}", r"\1{align*}", latex)
    try:
        tree = convert_to_element(latex, display="block" if is_block else "inline")
        markup = _markup(tree)
    except Exception as error:  # The converter's errors have no base class of their own.
        raise ValueError("its LaTeX is incomplete") from error
    if unknown := [each.text for each in tree.iter("mi") if re.fullmatch(r"\\[a-zA-Z]+", each.text or "")]:
        raise ValueError(f"{unknown[0]} is not a command that we know")
    return markup


def _markup(element: Element) -> str:
    """Write the element out. The converter's own writer would turn the text "<b>" into a tag."""
    kept = {name: value for name, value in element.attrib.items() if _LAYOUT_ATTRIBUTE.fullmatch(name)}
    attributes = "".join(f' {name}="{html.escape(value)}"' for name, value in kept.items())
    text = _CHARACTER_REFERENCE.sub(lambda match: html.unescape(match[0]), element.text or "")
    return f"<{element.tag}{attributes}>{html.escape(text)}{''.join(map(_markup, element))}</{element.tag}>"
