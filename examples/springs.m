% Three masses in a chain of springs and dampers. The input is a force on the last mass,
% and the output is the position of the first. The state is the positions, then the velocities.
E = [1 0 0 0 0 0
     0 1 0 0 0 0
     0 0 1 0 0 0
     0 0 0 2 0 0
     0 0 0 0 1 0
     0 0 0 0 0 0.5];
A = [ 0  0  0  1    0    0
      0  0  0  0    1    0
      0  0  0  0    0    1
     -8  4  0 -1.6  0.8  0
      4 -8  4  0.8 -1.6  0.8
      0  4 -4  0    0.8 -0.8];
B = [0; 0; 0; 0; 0; 1];
C = [1 0 0 0 0 0];
