"""The algorithms and their parameters, named as in QGIS's own where it has them."""
from __future__ import annotations

from typing import Iterable

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingParameterEnum,
    QgsProcessingParameterField,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterString,
)

from .base import POLYGONS, Algorithm, Parameters


def listed(names: Iterable[str]) -> str:
    return ",".join('"' + name.replace('"', '""') + '"' for name in names)


def columns_parameter(
    name: str, title: str, layer: str, numeric: bool = False
) -> QgsProcessingParameterField:
    kinds = QgsProcessingParameterField.DataType
    return QgsProcessingParameterField(
        name,
        title,
        parentLayerParameterName=layer,
        optional=True,
        type=kinds.Numeric if numeric else kinds.Any,
        allowMultiple=True,
    )


class WithRules(Algorithm):
    """Has the command line's rules for attributes, with a line of text for each."""

    RULES = {
        "FIELDS": (
            "--field",
            "Computed fields",
            "One NAME=EXPRESSION a line, in SQLite's syntax, "
            "such as people=a.pop * share(a). The layers are a, b, c and so on.",
        ),
        "WHERE": ("--where", "Keep rows where", "An SQLite expression, such as b.tree = 'pine'."),
        "MERGE": (
            "--merge",
            "Merge rules",
            "One COLUMN=RULE a line, for faces that several features "
            "cover or rows that are dissolved. The rules are sum, min, max, mean, first, last, "
            "list and priority:COLUMN.",
        ),
    }

    def add_rules(self) -> None:
        for name, (_, title, help_text) in self.RULES.items():
            self.add(
                QgsProcessingParameterString(name, title, multiLine=name != "WHERE", optional=True),
                help_text,
                True,
            )

    def rule_arguments(self, parameters: Parameters, context: QgsProcessingContext) -> list[str]:
        arguments = []
        for name, (option, _, _) in self.RULES.items():
            text = self.parameterAsString(parameters, name, context)
            for rule in [text] if name == "WHERE" else text.splitlines():
                arguments += [option, rule] if rule.strip() else []
        return arguments


class Overlay(WithRules):
    def add_overlay_layers(self) -> None:
        self.add_layer(
            "OVERLAY",
            "Overlay layer",
            "It is reprojected to the input layer's CRS.",
            optional=self.name() == "union",
        )
        if self.name() not in ("clip", "difference"):
            self.add(
                columns_parameter("OVERLAY_FIELDS", "Overlay fields to keep", "OVERLAY"),
                "Leave it empty to keep all.",
                True,
            )
            self.add(
                QgsProcessingParameterString(
                    "OVERLAY_FIELDS_PREFIX", "Overlay fields prefix", optional=True
                ),
                "Put before the names of the overlay layer's fields.",
                True,
            )

    def add_own_parameters(self) -> None:
        self.add_layer("INPUT", "Input layer", "The result is in its CRS.")
        self.add_overlay_layers()
        self.add(
            QgsProcessingParameterEnum(
                "ROWS",
                "One row for each",
                ["combination of features", "connected face"],
                defaultValue=int(isinstance(self, SelfOverlay)),
            ),
            "Combinations are what QGIS's own overlays give. Faces never overlap.",
        )
        self.add(
            columns_parameter("INPUT_FIELDS", "Input fields to keep", "INPUT"),
            "Leave it empty to keep all.",
            True,
        )
        self.add_rules()
        self.add(
            QgsProcessingParameterString("DISSOLVE", "Dissolve by", optional=True),
            "Columns of the result, with commas between. Rows equal in them are joined.",
            True,
        )

    def own_arguments(self, parameters: Parameters, context: QgsProcessingContext) -> list[str]:
        # On its own, QGIS's union cuts a layer where it overlaps itself.
        faces = self.parameterAsEnum(parameters, "ROWS", context) == 1 or (
            len(self.inputs) == 1 and self.name() == "union"
        )
        arguments = ["--rows", "faces" if faces else "combinations"]
        for letter, name, layer in zip("ab", ("INPUT_FIELDS", "OVERLAY_FIELDS"), self.inputs):
            if self.parameterDefinition(name) and parameters.get(name):
                chosen = layer.columns(self.parameterAsFields(parameters, name, context))
                arguments += ["--columns", f"{letter}={listed(chosen)}"]
        if self.parameterDefinition("OVERLAY_FIELDS_PREFIX") and (
            prefix := self.parameterAsString(parameters, "OVERLAY_FIELDS_PREFIX", context)
        ):
            for number in range(2, len(self.inputs) + 1):
                arguments += ["--prefix", f"{number}={prefix}"]
        if dissolve := self.parameterAsString(parameters, "DISSOLVE", context):
            arguments += ["--dissolve", dissolve]
        return arguments + self.rule_arguments(parameters, context)


class SelfOverlay(Overlay):
    def add_overlay_layers(self) -> None:
        pass


class ManyLayerOverlay(Overlay):
    def add_overlay_layers(self) -> None:
        self.add(
            QgsProcessingParameterMultipleLayers("OVERLAYS", "Overlay layers", self.GEOMETRY),
            "All are overlaid at once, in one sweep.",
        )
        self.add(
            QgsProcessingParameterString(
                "OVERLAY_FIELDS_PREFIX", "Overlay fields prefix", optional=True
            ),
            "Put before the names of the overlay layers' fields.",
            True,
        )


class Dissolve(WithRules):
    def add_own_parameters(self) -> None:
        self.add_layer("INPUT", "Input layer", "Its features may overlap.")
        self.add(
            columns_parameter("FIELD", "Dissolve field(s)", "INPUT"),
            "Features equal in these are joined. Leave it empty to join all.",
        )
        self.add_rules()

    def own_arguments(self, parameters: Parameters, context: QgsProcessingContext) -> list[str]:
        names = self.parameterAsFields(parameters, "FIELD", context)
        kept = self.inputs[0].columns(names)
        by = listed(name if name in kept else "fid_1" for name in names)
        return (["--by", by] if names else []) + self.rule_arguments(parameters, context)


class Clean(Algorithm):
    QUANTITIES: tuple[str, ...] = ("MAX_GAP", *Algorithm.QUANTITIES)
    SWITCHES = ("ARCS",)
    FURTHER = ()
    GEOMETRY = POLYGONS

    def add_own_parameters(self) -> None:
        self.add_layer("INPUT", "Input layer", "Polygons that are meant to tile their ground.")

    def own_arguments(self, parameters: Parameters, context: QgsProcessingContext) -> list[str]:
        return []


class Check(Clean):
    QUANTITIES = ("MAX_GAP",)
    HAS_HISTORY = False


class Polygonize(Algorithm):
    QUANTITIES = ("GRID_SIZE", "TOLERANCE")
    SWITCHES = ("ARCS",)
    FURTHER = ("BORDERS",)

    def add_own_parameters(self) -> None:
        self.add_layer("INPUT", "Input layer", "Its lines need not end where they cross.")

    def own_arguments(self, parameters: Parameters, context: QgsProcessingContext) -> list[str]:
        return []


class Interpolate(Algorithm):
    QUANTITIES = ("GRID_SIZE", "TOLERANCE")
    SWITCHES = ("ARCS",)
    FURTHER = ()
    GEOMETRY = POLYGONS
    KINDS = {
        "EXTENSIVE": ("Counts and amounts", "Divided among the targets, so totals are kept."),
        "INTENSIVE": ("Rates and densities", "Averaged over each target, by area."),
        "CATEGORICAL": ("Classes", "Each target gets its share of each class, and the largest."),
    }

    def add_own_parameters(self) -> None:
        self.add_layer("INPUT", "Source layer", "The layer that has the values.")
        self.add_layer("OVERLAY", "Target layer", "Its features are written, with those values.")
        for name, (title, help_text) in self.KINDS.items():
            self.add(columns_parameter(name, title, "INPUT", name != "CATEGORICAL"), help_text)
        self.add(
            QgsProcessingParameterEnum(
                "DIVIDE_BY",
                "Weights are parts of",
                ["the whole source", "its covered part"],
                defaultValue=0,
            ),
            "With the covered part, all of a source goes to the targets it meets.",
        )

    def own_arguments(self, parameters: Parameters, context: QgsProcessingContext) -> list[str]:
        part = ("whole", "covered")[self.parameterAsEnum(parameters, "DIVIDE_BY", context)]
        return ["--divide-by", part] + [
            f"--{kind.lower()}={column}"
            for kind in self.KINDS
            for column in self.parameterAsFields(parameters, kind, context)
        ]


def all_algorithms() -> list[Algorithm]:
    return [
        Overlay("union", "Union", "Keeps the ground in either layer, with the attributes of both."),
        Overlay("intersection", "Intersection", "Keeps the ground in both layers."),
        Overlay("identity", "Identity", "Keeps the input layer, cut by the overlay layer."),
        Overlay("symdiff", "Symmetrical difference", "Keeps the ground in just one of the layers."),
        Overlay(
            "difference", "Difference", "Keeps the input layer where the overlay layer is not."
        ),
        Overlay("clip", "Clip", "Keeps the input layer where the overlay layer is."),
        Overlay("update", "Update", "Replaces the input layer with the overlay layer where it is."),
        ManyLayerOverlay(
            "multiunion", "Union (multiple)", "Keeps the ground in any layer.", "union"
        ),
        ManyLayerOverlay(
            "multiintersection",
            "Intersection (multiple)",
            "Keeps the ground in every layer.",
            "intersection",
        ),
        SelfOverlay(
            "selfoverlay",
            "Self-overlay",
            "Cuts a layer where it overlaps itself; count_1 says how deep.",
            "union",
        ),
        Dissolve("dissolve", "Dissolve", "Joins features, or those with equal values."),
        Polygonize("polygonize", "Polygonize", "Makes the faces that lines enclose."),
        Check("check", "Check coverage", "Finds overlaps, enclosed gaps and invalid features."),
        Clean("clean", "Clean coverage", "Gives each overlap and gap to one feature."),
        Interpolate(
            "interpolate",
            "Interpolate by area",
            "Moves a source layer's values onto a target layer's features.",
        ),
    ]
