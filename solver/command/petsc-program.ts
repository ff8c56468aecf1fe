/**
 * What each rank runs, in Python. Its argument is a folder in which `request-N.json` appears for N = 0, 1, …, and the first rank
 * writes `answer-N.json` to each. Arrays go in files of their own, of which a rank reads its rows alone.
 */
export const petscProgram: string = `
import itertools, json, os, sys, time
import numpy
import petsc4py
petsc4py.init(sys.argv[:1])
from petsc4py import PETSc

folder, world = sys.argv[1], PETSc.COMM_WORLD


def part(name, kind, first, end):
    return numpy.fromfile(os.path.join(folder, name), kind, end - first, offset=first * numpy.dtype(kind).itemsize)


def factor(size):
    first, end = (size * rank // world.size for rank in (world.rank, world.rank + 1))
    starts = part("starts", "i4", first, end + 1)
    entries = int(starts[0]), int(starts[-1])
    rows = (starts - starts[0]).astype(PETSc.IntType), part("columns", "i4", *entries).astype(PETSc.IntType), part("values", "f8", *entries)
    solver = PETSc.KSP().create(world)
    solver.setOperators(PETSc.Mat().createAIJ(((end - first, size),) * 2, csr=rows, comm=world))
    if PETSc.Options().hasName("pc_type"):
        solver.setType("bcgs")
    else:
        solver.setType("preonly")
        solver.getPC().setType("lu")
        if PETSc.Sys.hasExternalPackage("mumps"):
            solver.getPC().setFactorSolverType("mumps")
    solver.setTolerances(rtol=1e-9, max_it=1000)
    solver.setFromOptions()
    solver.setUp()
    return solver


def solve(solver):
    x, right = solver.getOperators()[0].createVecs()
    right.setArray(part("right", "f8", *right.getOwnershipRange()))
    solver.solve(right, x)
    gather, whole = PETSc.Scatter.toZero(x)
    gather.scatter(x, whole)
    if world.rank == 0:
        whole.getArray().real.astype("f8").tofile(os.path.join(folder, "solution"))
    reason = solver.getConvergedReason()
    names = [name for name, code in vars(PETSc.KSP.ConvergedReason).items() if code == reason]
    return {"failure": (names or [str(reason)])[0]} if reason < 0 else {}


solver = None
for number in itertools.count():
    name = os.path.join(folder, "request-%d.json" % number)
    while not os.path.exists(name):
        if not os.path.isdir(folder):
            sys.exit()
        time.sleep(0.002)
    with open(name) as file:
        request = json.load(file)
    if "size" in request:
        if solver:
            solver.destroy()
        solver = factor(request["size"])
        kind = solver.getPC().getType()
        answer = {"ranks": world.size, "method": solver.getPC().getFactorSolverType() if kind == "lu" else solver.getType() + " with " + kind}
    else:
        answer = solve(solver)
    world.barrier()
    if world.rank == 0:
        draft = os.path.join(folder, "draft-%d" % os.getpid())
        with open(draft, "w") as file:
            json.dump(answer, file)
        os.rename(draft, os.path.join(folder, "answer-%d.json" % number))
`;
