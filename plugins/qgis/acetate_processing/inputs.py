"""Gives the program each input: the file itself where that is what QGIS shows, or else a copy."""
from __future__ import annotations

import os
from typing import Any, Callable, Iterable

from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from .fields import nested_columns, new_field, plain_fields, plain_values

ID_COLUMN = "acetate_feature_id"


def _file_of(layer: QgsVectorLayer) -> str | None:
    provider, fields = layer.dataProvider(), layer.fields()
    if (
        layer.providerType() != "ogr"
        or layer.subsetString()
        or layer.isModified()
        or layer.crs() != provider.crs()
        or fields.names() != provider.fields().names()
        or provider.encoding() not in ("UTF-8", "System", "")
    ):
        return None
    parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
    path, name = parts.pop("path"), parts.pop("layerName", None)
    if any(parts.values()) or not os.path.isfile(path):
        return None
    if not name and len(provider.subLayers()) > 1:
        return None
    return os.path.abspath(str(path)) + (f"|layername={name}" if name else "")


def _is_narrowed(value: Any) -> bool:
    return isinstance(value, QgsProcessingFeatureSourceDefinition) and bool(
        value.selectedFeaturesOnly
        or value.featureLimit >= 0
        or getattr(value, "filterExpression", "")
    )


class Input:
    """Made on QGIS's main thread, where layers may be touched, and then used on any."""

    def __init__(self, layer: QgsVectorLayer | None, source: Any = None, value: Any = None) -> None:
        shown = source if source is not None else layer
        assert shown is not None
        self.name, self.fields, self.crs = shown.sourceName(), shown.fields(), shown.sourceCrs()
        self.file = None if layer is None or _is_narrowed(value) else _file_of(layer)
        self.features: Callable[[], Any]
        if source is not None:
            everything = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
            self.features = lambda: source.getFeatures(QgsFeatureRequest(), everything)
        else:
            self.features = QgsVectorLayerFeatureSource(layer).getFeatures
        # QGIS shows a GeoPackage's ids as a column too. Read from the file, they are only ids.
        is_ogr = layer is not None and layer.providerType() == "ogr"
        self.id_columns = layer.primaryKeyAttributes() if layer is not None and is_ogr else []

    def columns(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if self.fields.lookupField(name) not in self.id_columns]

    def locator(
        self, path: str, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> str:
        """Copies the features to `path` if it must, each under the id that it has in QGIS."""
        if self.file:
            return self.file
        feedback.pushInfo(f"Copying the features of {self.name}")
        kept = [i for i in range(self.fields.count()) if i not in self.id_columns]
        nested, plain = nested_columns(self.fields), plain_fields(self.fields)
        fields = QgsFields()
        fields.append(new_field(ID_COLUMN, "long"))
        for index in kept:
            fields.append(plain.at(index))
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName, options.fileEncoding = "GPKG", "UTF-8"
        options.layerOptions = [
            f"FID={ID_COLUMN}",
            "SPATIAL_INDEX=NO",
            "GEOMETRY_NAME=acetate_shape",
        ]
        writer = QgsVectorFileWriter.create(
            path, fields, QgsWkbTypes.Type.Unknown, self.crs, context.transformContext(), options
        )
        if writer.hasError():
            raise QgsProcessingException(f"{self.name} cannot be copied: {writer.errorMessage()}")
        for feature in self.features():
            if feedback.isCanceled():
                break
            copy, values = QgsFeature(fields), plain_values(feature.attributes(), nested)
            copy.setGeometry(feature.geometry())
            copy.setAttributes([feature.id(), *(values[index] for index in kept)])
            if not writer.addFeature(copy):
                raise QgsProcessingException(
                    f"{self.name}, feature {feature.id()}: {writer.errorMessage()}"
                )
        return path
