"""Carries maps and lists as JSON text, which every format and provider can hold."""
from __future__ import annotations

import json
from typing import Any

from qgis.core import NULL, QgsField, QgsFields, QgsVectorLayer
from qgis.PyQt.QtCore import QMetaType

_NESTED = (QMetaType.Type.QVariantMap, QMetaType.Type.QVariantList, QMetaType.Type.QStringList)


def new_field(name: str, kind: str) -> QgsField:
    """QgsField's constructors differ between versions of QGIS; a memory layer's URI does not."""
    field = QgsField(QgsVectorLayer(f"None?field=x:{kind}", "", "memory").fields().at(0))
    field.setName(name)
    return field


def nested_columns(fields: QgsFields) -> list[int]:
    return [index for index, field in enumerate(fields) if field.type() in _NESTED]


def plain_fields(fields: QgsFields) -> QgsFields:
    plain = QgsFields()
    for field in fields:
        plain.append(new_field(field.name(), "string(0)") if field.type() in _NESTED else field)
    return plain


def plain_values(values: list[Any], nested: list[int]) -> list[Any]:
    for index in nested:
        if values[index] is not None and values[index] != NULL:
            values[index] = json.dumps(
                values[index], ensure_ascii=False, default=lambda v: None if v == NULL else str(v)
            )
    return values
