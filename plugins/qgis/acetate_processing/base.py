"""What all the algorithms do: gather the inputs, run the program, deliver the result."""
from __future__ import annotations

import os
import tempfile
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterNumber,
    QgsProcessingParameters,
    QgsProcessingUtils,
)
from qgis.PyQt.QtGui import QIcon

from . import backend
from .inputs import Input
from .outputs import (
    copy_to_sink,
    has_table,
    is_new_geopackage,
    refuse_shared_destination,
    relate_on_loading,
    write_empty,
)

POLYGONS = QgsProcessing.SourceType.TypeVectorPolygon
ANY_GEOMETRY = QgsProcessing.SourceType.TypeVectorAnyGeometry
Parameters = dict[str, Any]

# For each parameter: the program's option, a title and a help text.
UNITS = "In the layer's units or, if those are degrees, in metres."
QUANTITIES = {
    "GRID_SIZE": ("--grid", "Grid size", "Snaps the result onto a grid, in the layer's units."),
    "TOLERANCE": (
        "--tolerance",
        "Tolerance",
        f"Joins vertices and edges that are closer. The input layer holds still. {UNITS}",
    ),
    "MIN_AREA": ("--min-area", "Least area", f"Merges smaller faces into a neighbour. {UNITS}"),
    "MIN_WIDTH": ("--min-width", "Least width", f"Merges narrower faces into a neighbour. {UNITS}"),
    "MAX_GAP": (
        "--max-gap",
        "Largest gap",
        f"A gap with more area is meant, as a lake is. {UNITS}",
    ),
}
SWITCHES = {
    "FILL_GAPS": ("--fill-gaps", "Fill gaps", "Those under the least area or the least width."),
    "CONTACTS": ("--contacts", "Keep contacts", "The lines and points where features only touch."),
    "ARCS": ("--arcs", "Keep arcs", "Overlays circular arcs exactly, and writes them as curves."),
}
FURTHER = {
    "LINES": (QgsProcessing.SourceType.TypeVectorLine, "The lines of a result that has polygons."),
    "POINTS": (QgsProcessing.SourceType.TypeVectorPoint, "The points of a result that has more."),
    "BORDERS": (QgsProcessing.SourceType.TypeVectorLine, "With the face on each side."),
}


class Algorithm(QgsProcessingAlgorithm):
    QUANTITIES: tuple[str, ...] = ("GRID_SIZE", "TOLERANCE", "MIN_AREA", "MIN_WIDTH")
    SWITCHES: tuple[str, ...] = ("FILL_GAPS", "CONTACTS", "ARCS")
    FURTHER: tuple[str, ...] = ("LINES", "POINTS", "BORDERS")
    GEOMETRY = ANY_GEOMETRY
    HAS_HISTORY = True

    def __init__(self, name: str, title: str, summary: str, operation: str = "") -> None:
        super().__init__()
        self.identity = name, title, summary, operation or name
        self.inputs: list[Input] = []

    def createInstance(self) -> Algorithm:
        return type(self)(*self.identity)

    def name(self) -> str:
        return self.identity[0]

    def displayName(self) -> str:
        return self.identity[1]

    def shortHelpString(self) -> str:
        return (
            f"{self.identity[2]}\n\nThe result is exact and always valid. Invalid input polygons "
            "are read by the winding rule, with a notice in the log. The history lists each "
            "row's source features by their ids, with its area and its share of each."
        )

    def icon(self) -> QIcon:
        return self.provider().icon()

    def add(self, parameter: Any, help_text: str, advanced: bool = False) -> None:
        parameter.setHelp(help_text)
        if advanced:
            parameter.setFlags(
                parameter.flags() | QgsProcessingParameterDefinition.Flag.FlagAdvanced
            )
        self.addParameter(parameter)

    def add_layer(self, name: str, title: str, help_text: str, optional: bool = False) -> None:
        self.add(
            QgsProcessingParameterFeatureSource(name, title, [self.GEOMETRY], optional=optional),
            help_text,
        )

    def add_own_parameters(self) -> None:
        raise NotImplementedError

    def own_arguments(self, parameters: Parameters, context: QgsProcessingContext) -> list[str]:
        raise NotImplementedError

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.add_own_parameters()
        self.add(
            QgsProcessingParameterBoolean("SPHERE", "Overlay on the sphere", False),
            "Takes edges as great-circle arcs, which is right across the antimeridian and at "
            "the poles. The result is in longitude and latitude.",
        )
        for name in self.QUANTITIES:
            _, title, help_text = QUANTITIES[name]
            double = QgsProcessingParameterNumber.Type.Double
            number = QgsProcessingParameterNumber(name, title, double, optional=True, minValue=0)
            self.add(number, help_text, True)
        for name in self.SWITCHES:
            _, title, help_text = SWITCHES[name]
            self.add(QgsProcessingParameterBoolean(name, title, False), help_text, True)
        self.add(
            QgsProcessingParameterFeatureSink("OUTPUT", self.displayName(), self.GEOMETRY),
            "The rows, each with face_id and the ids of its source features.",
        )
        for name in self.FURTHER:
            kind, help_text = FURTHER[name]
            sink = QgsProcessingParameterFeatureSink(name, name.title(), kind, None, True, False)
            self.add(sink, help_text, True)
        if not self.HAS_HISTORY:
            return
        self.add(
            QgsProcessingParameterFeatureSink(
                "HISTORY", "History", QgsProcessing.SourceType.TypeVector, optional=True
            ),
            "A table that links each face_id to its source features.",
        )

    def prepareAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> bool:
        for definition in self.parameterDefinitions():
            name, value = definition.name(), parameters.get(definition.name())
            if isinstance(definition, QgsProcessingParameterMultipleLayers):
                self.inputs += map(Input, self.parameterAsLayerList(parameters, name, context))
            elif isinstance(definition, QgsProcessingParameterFeatureSource) and value:
                source = self.parameterAsSource(parameters, name, context)
                if source is None:
                    raise QgsProcessingException(self.invalidSourceError(parameters, name))
                plain = getattr(value, "source", value) if hasattr(value, "featureLimit") else value
                layer = QgsProcessingParameters.parameterAsVectorLayer(definition, plain, context)
                self.inputs.append(Input(layer, source, value))
        return True

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, str]:
        program = backend.find_program()
        options = self.own_arguments(parameters, context)
        if self.parameterAsBoolean(parameters, "SPHERE", context):
            options.append("--sphere")
        for name in self.QUANTITIES:
            if number := self.parameterAsDouble(parameters, name, context):
                options += [QUANTITIES[name][0], repr(number)]
        for name in self.SWITCHES:
            if self.parameterAsBoolean(parameters, name, context):
                options.append(SWITCHES[name][0])
        if parameters.get("BORDERS"):
            options.append("--borders")
        refuse_shared_destination(parameters, context)
        direct = is_new_geopackage(parameters.get("OUTPUT"), context)
        if not direct and not parameters.get("HISTORY"):
            options.append("--no-history")

        with tempfile.TemporaryDirectory(dir=QgsProcessingUtils.tempFolder()) as folder:
            sources = [
                layer.locator(os.path.join(folder, f"input_{number}.gpkg"), context, feedback)
                for number, layer in enumerate(self.inputs, 1)
            ]
            file = (
                self.parameterAsOutputLayer(parameters, "OUTPUT", context)
                if direct
                else os.path.join(folder, "result.gpkg")
            )
            stem = os.path.splitext(os.path.basename(file))[0]
            is_reserved = stem.lower().startswith(("gpkg", "sqlite_"))
            table = stem if stem[:1].isalnum() and not is_reserved else "result"
            arguments = [self.identity[3], *sources, "-o", file, "--layer", table, *options]
            if feedback.isCanceled() or not backend.run(program, arguments, feedback):
                return {}
            results = {"OUTPUT": file} if direct else {}
            for name, suffix in (("OUTPUT", ""), ("HISTORY", "_history")):
                if name not in results and parameters.get(name):
                    source = f"{file}|layername={table}{suffix}"
                    results[name] = copy_to_sink(self, name, source, parameters, context, feedback)
            relate_on_loading(results, context)
            for name in self.FURTHER:
                source = f"{file}|layername={table}_{name.lower()}"
                if not has_table(file, f"{table}_{name.lower()}"):
                    if parameters.get(name):
                        main = f"{file}|layername={table}"
                        results[name] = write_empty(self, name, main, parameters, context)
                elif parameters.get(name):
                    results[name] = copy_to_sink(self, name, source, parameters, context, feedback)
                elif not direct:
                    feedback.pushWarning(
                        f"The result also has {name.lower()}; set {name} to keep them."
                    )
        return results
