// CorrelatedStartTests still uses the former name.
global using Ellipse = Sbs.Core.AffineMap;
