<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>kraxis</name>
  <description>Order codes, sizing, models and BOMs for THK KR and SKR actuators and SRS guides. Not affiliated with THK.</description>
  <version>1.0.0</version>
  <date>2026-12-21</date>
  <maintainer email="kraxis@example.invalid">The kraxis project</maintainer>
  <license file="LICENSE">MIT</license>
  <freecadmin>0.20.0</freecadmin>
  <pythonmin>3.11.0</pythonmin>
  <tag>linear actuator</tag>
  <tag>sizing</tag>
  <tag>bom</tag>
  <icon>freecad_addon/icons/axis.svg</icon>
  <content>
    <workbench>
      <name>kraxis</name>
      <description>Configure, size and stack linear axes.</description>
      <classname>KraxisWorkbench</classname>
      <subdirectory>freecad_addon/loader</subdirectory>
      <icon>../icons/axis.svg</icon>
    </workbench>
  </content>
</package>
