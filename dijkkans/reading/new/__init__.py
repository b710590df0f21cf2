"""Empty forms for a method, made from its input model: a parameter file, a workbook and a JSON Schema."""

from dijkkans.reading.new.editor_schema import json_schema
from dijkkans.reading.new.excel_form import workbook
from dijkkans.reading.new.yaml_form import parameter_file

__all__ = ["json_schema", "parameter_file", "workbook"]
