// A 40 mm by 20 mm block with a 3 mm side-drilled hole. Mesh it with: gmsh -2 -order 2 steel-block.geo
size = 1.7;
Point(1) = {0, 0, 0, size};    Point(2) = {40, 0, 0, size};   Point(3) = {40, 20, 0, size};
Point(4) = {25, 20, 0, size};  Point(5) = {15, 20, 0, size};  Point(6) = {0, 20, 0, size};
Point(7) = {21, 8, 0};         Point(8) = {22.5, 8, 0, size}; Point(9) = {19.5, 8, 0, size};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1};
Circle(7) = {8, 7, 9}; Circle(8) = {9, 7, 8};
Curve Loop(1) = {1:6}; Curve Loop(2) = {7, 8};
Plane Surface(1) = {1, 2};
Physical Surface("steel") = {1};
Physical Curve("probe") = {4};
Physical Curve("ends") = {2, 6};
