"""Writes a model as STEP, STL or GLB. Each writer returns the file's bytes, the same on every run."""

import io
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.BRepMesh import BRepMesh_IncrementalMesh
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity, Message_ProgressRange
from OCP.Quantity import Quantity_Color, Quantity_ColorRGBA, Quantity_TOC_sRGB
from OCP.RWGltf import RWGltf_CafWriter
from OCP.RWMesh import RWMesh_CoordinateSystem
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.StlAPI import StlAPI_Writer
from OCP.TCollection import TCollection_AsciiString, TCollection_ExtendedString
from OCP.TColStd import TColStd_IndexedDataMapOfStringString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_ColorType, XCAFDoc_DocumentTool

from geometry.kernel import ocp
from geometry.model import Model
from geometry.products import assembly_ids, product_names
from geometry.step_text import StandIns, normalised
from ordercode.errors import KraxisError

_MESH_DEVIATION_MM = 0.05
_MESH_ANGLE_RAD = 0.3


def _named(label: Any, name: str) -> Any:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(name, True))
    return label


def _document(model: Model, meshed: bool, called: Callable[[str], str] = str) -> tuple[Any, Any]:
    """The XCAF document and its top label."""
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    XCAFDoc_DocumentTool.SetLengthUnit_s(document, 0.001)
    shapes, colours = (
        XCAFDoc_DocumentTool.ShapeTool_s(document.Main()),
        XCAFDoc_DocumentTool.ColorTool_s(document.Main()),
    )
    top = _named(shapes.NewShape(), called(model.code))
    groups = {name: _named(shapes.NewShape(), called(name)) for name in model.groups}
    names, products = product_names(model), {}
    for part, solid in ocp.solids(model):
        if part.body not in products:
            if meshed:
                solid = BRepBuilderAPI_Copy(solid).Shape()
                BRepMesh_IncrementalMesh(solid, _MESH_DEVIATION_MM, False, _MESH_ANGLE_RAD, False)
            products[part.body] = _named(shapes.AddShape(solid, False), called(names[part.body]))
            colour = Quantity_ColorRGBA(
                Quantity_Color(*part.finish.colour, Quantity_TOC_sRGB), 1 - part.finish.transparency
            )
            colours.SetColor(products[part.body], colour, XCAFDoc_ColorType.XCAFDoc_ColorSurf)
        component = shapes.AddComponent(
            groups.get(part.group, top), products[part.body], ocp.location(model.in_group(part))
        )
        _named(component, called(part.name))
    for name, frame in model.groups.items():
        _named(shapes.AddComponent(top, groups[name], ocp.location(frame)), called(name))
    shapes.UpdateAssemblies()
    return document, top


def step(model: Model) -> bytes:
    for printer in Message.DefaultMessenger_s().Printers():
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    STEPCAFControl_Writer()  # Defines the settings below, which a writer reads when it is made.
    Interface_Static.SetCVal_s("write.step.schema", "AP242DIS")
    Interface_Static.SetCVal_s("write.step.unit", "MM")
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)
    writer, stream, names = STEPCAFControl_Writer(), io.BytesIO(), StandIns()
    if (
        not writer.Transfer(_document(model, False, names.of)[0])
        or writer.WriteStream(stream) != IFSelect_RetDone
    ):
        raise KraxisError(f"Open CASCADE could not write {model.code} as STEP. Please report this.")
    ids = {name or model.code: each for name, each in assembly_ids(model).items()}
    return names.restored(normalised(stream.getvalue().decode(), model.code), ids).encode()


def _through_a_file(suffix: str, write: Callable[[str], bool]) -> bytes:
    try:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"model{suffix}")
            if write(str(path)):
                return path.read_bytes()
    except OSError:
        pass
    raise KraxisError("The mesh could not be written to the temporary folder. Free some space there.")


def stl(model: Model) -> bytes:
    """Binary, in millimetres."""
    document, top = _document(model, True)
    writer = StlAPI_Writer()
    writer.ASCIIMode = False
    shape = XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetShape_s(top)
    return _through_a_file(".stl", lambda path: writer.Write(shape, path))


def glb(model: Model) -> bytes:
    """In metres with Y up, as glTF requires."""

    def write(path: str) -> bool:
        writer = RWGltf_CafWriter(TCollection_AsciiString(path), True)
        converter = writer.ChangeCoordinateSystemConverter()
        converter.SetInputLengthUnit(0.001)
        converter.SetInputCoordinateSystem(RWMesh_CoordinateSystem.RWMesh_CoordinateSystem_Zup)
        writer.SetMergeFaces(True)
        return bool(
            writer.Perform(
                _document(model, True)[0], TColStd_IndexedDataMapOfStringString(), Message_ProgressRange()
            )
        )

    return _through_a_file(".glb", write)
