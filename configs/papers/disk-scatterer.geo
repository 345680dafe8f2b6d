// A disk of radius 2 km in a circle of 8 km. "gmsh -2 -setnumber hole 1" leaves the disk out.
DefineConstant[hole = 0];
SetFactory("OpenCASCADE");
Circle(1) = {0, 0, 0, 2000};
Circle(2) = {0, 0, 0, 8000};
Curve Loop(1) = {1};
Curve Loop(2) = {2};
Plane Surface(1) = {2, 1};
Physical Surface("rock") = {1};
Physical Curve("outer") = {2};
If (hole == 0)
  Plane Surface(2) = {1};
  Physical Surface("inclusion") = {2};
EndIf
Field[1] = MathEval;
Field[1].F = "Min(480, 90 + 0.6 * Abs(Sqrt(x * x + y * y) - 2000))";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
Mesh.MshFileVersion = 2.2;
