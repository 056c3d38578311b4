"""Takes the program's result to wherever the user wants it."""
from __future__ import annotations

import os
import sqlite3
from contextlib import closing
from typing import Any

from qgis.core import (
    QgsFeatureSink,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingOutputLayerDefinition,
    QgsRelation,
    QgsVectorLayer,
    QgsWkbTypes,
)

from .fields import nested_columns, plain_fields, plain_values


def _destination(value: Any, context: QgsProcessingContext) -> Any:
    if isinstance(value, QgsProcessingOutputLayerDefinition):
        value, _ = value.sink.valueAsString(context.expressionContext())
    return value


def refuse_shared_destination(parameters: dict[str, Any], context: QgsProcessingContext) -> None:
    """QGIS replaces a file to write a sink, so one output would take another's place."""
    names = ("OUTPUT", "HISTORY", "LINES", "POINTS", "BORDERS")
    places = [_destination(parameters.get(name), context) for name in names]
    for place in places:
        if isinstance(place, str) and os.path.isabs(place) and places.count(place) > 1:
            raise QgsProcessingException(
                f"{place} is given for both the result and the history, or another output. Choose "
                "another file for that, or skip it: a new GeoPackage holds all of them anyway."
            )


def is_new_geopackage(value: Any, context: QgsProcessingContext) -> bool:
    """Whether the program can write this destination itself."""
    value = _destination(value, context)
    return (
        isinstance(value, str)
        and value.lower().endswith(".gpkg")
        and os.path.isabs(value)
        and not os.path.exists(value)
    )


def has_table(geopackage: str, name: str) -> bool:
    with closing(sqlite3.connect(geopackage)) as database:
        return bool(
            database.execute("SELECT 1 FROM gpkg_contents WHERE table_name = ?", [name]).fetchall()
        )


def _open_sink(
    algorithm: QgsProcessingAlgorithm,
    name: str,
    like: QgsVectorLayer,
    kind: Any,
    parameters: dict[str, Any],
    context: QgsProcessingContext,
) -> tuple[QgsFeatureSink, str]:
    sink, destination = algorithm.parameterAsSink(
        parameters,
        name,
        context,
        plain_fields(like.fields()),
        kind,
        like.crs(),
        QgsFeatureSink.SinkFlag.RegeneratePrimaryKey,
    )
    if sink is None:
        raise QgsProcessingException(algorithm.invalidSinkError(parameters, name))
    return sink, str(destination)


def copy_to_sink(
    algorithm: QgsProcessingAlgorithm,
    name: str,
    table: str,
    parameters: dict[str, Any],
    context: QgsProcessingContext,
    feedback: QgsProcessingFeedback,
) -> str:
    layer = QgsVectorLayer(table, name, "ogr")
    sink, destination = _open_sink(algorithm, name, layer, layer.wkbType(), parameters, context)
    nested = nested_columns(layer.fields())
    for feature in layer.getFeatures():
        if feedback.isCanceled():
            break
        if nested:
            feature.setAttributes(plain_values(feature.attributes(), nested))
        if not sink.addFeature(feature, QgsFeatureSink.Flag.FastInsert):
            raise QgsProcessingException(f"{destination}: {sink.lastError()}")
    return destination


def write_empty(
    algorithm: QgsProcessingAlgorithm,
    name: str,
    table: str,
    parameters: dict[str, Any],
    context: QgsProcessingContext,
) -> str:
    """Writes a further output that the result lacks, with the columns of its main table."""
    kind = QgsWkbTypes.Type.MultiPoint if name == "POINTS" else QgsWkbTypes.Type.MultiLineString
    like = QgsVectorLayer(table, name, "ogr")
    return _open_sink(algorithm, name, like, kind, parameters, context)[1]


# QGIS owns a post-processor but not its Python half, which must be kept until it has run.
_waiting: list[Relater] = []


class Relater(QgsProcessingLayerPostProcessorInterface):
    """Relates the history to the result once both are in the project."""

    def __init__(self, role: str, loaded: dict[str, QgsVectorLayer]) -> None:
        super().__init__()
        self.role, self.loaded = role, loaded
        _waiting.append(self)

    def postProcessLayer(
        self, layer: QgsVectorLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        _waiting.remove(self)
        self.loaded[self.role] = layer
        if len(self.loaded) < 2:
            return
        relation = QgsRelation()
        relation.setName("Sources")
        relation.setReferencedLayer(self.loaded["OUTPUT"].id())
        relation.setReferencingLayer(self.loaded["HISTORY"].id())
        relation.addFieldPair("face_id", "face_id")
        relation.generateId()
        if relation.isValid():
            context.project().relationManager().addRelation(relation)


def relate_on_loading(results: dict[str, str], context: QgsProcessingContext) -> None:
    if len(results) == 2 and all(map(context.willLoadLayerOnCompletion, results.values())):
        loaded: dict[str, QgsVectorLayer] = {}
        for role, layer in results.items():
            context.layerToLoadOnCompletionDetails(layer).setPostProcessor(Relater(role, loaded))
