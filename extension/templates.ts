/** For each field, the files of `examples` that start a problem in it, and what each shows. */
export const templates: Readonly<Record<string, Readonly<Record<string, string>>>> = {
    'Heat': {
        'heated-plate': 'Steady conduction with fixed, insulated and cooled edges',
        'hollow-cube': 'Conduction in 3D, on a shape with a hole cut from it',
    },
    'Solids': {
        'cantilever': 'Elasticity in plane stress, with a vector unknown and tractions',
        'kirsch': 'Elasticity round a curved hole',
        'clamped-plate': 'Bending: an equation of fourth order',
    },
    'Flow': {
        'cavity': 'Stream function and vorticity, swept over the Reynolds number',
        'cylinder': 'Steady Navier-Stokes equations in velocity and pressure',
        'convection': 'Flow driven by heat',
        'burgers': "Burgers' equation in time",
        'vortex-shedding': 'Navier-Stokes equations in time. A long solve',
        'rising-bubble': 'Two fluids and a level set. A long solve',
    },
    'Waves': {
        'drum': 'The wave equation in time',
        'l-membrane': 'Eigenvalues and modes',
        'quantum-well': "The energy levels of Schrödinger's equation",
    },
    'Electrostatics': {
        'coaxial-cable': 'Potential, field and capacitance between two conductors',
    },
    'Reaction and diffusion': {
        'spots': 'Two species that form a pattern in time',
        'bratu': 'A steady nonlinear reaction',
        'boundary-layer': 'Convection against diffusion, in 1D',
    },
    'Finance': {
        'fractional-option': 'The Black-Scholes equation with a fractional derivative in time',
    },
    'Testing a method': {
        'disc-poisson': 'A manufactured solution, with nodes and a method to vary',
        'plate-with-hole': 'A known solution with flux conditions on a curve',
    },
};
