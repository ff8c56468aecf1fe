// The grammar fixes shape alone. Names, arguments and types are the catalogue's and lowering's.
grammar Rbf

entry Model: statements+=Statement*;

Statement:
    Title | Param | Let | Region | Domain | Coordinates | Unknowns | Equation | On | Periodic | Constraint
    | Initial | Nodes | Method | Solve | Exact | Report | Expect | Sweep | Plot | Export;

Title:       'problem' text=STRING;
Param:       'param' name=ID '=' value=Expression ('in' bounds=Expression)?;
Let:         'let' name=ID ('(' parameters+=ID (',' parameters+=ID)* ')')? '=' value=Expression;
Region:      'region' name=ID '=' value=Expression;
Domain:      'domain' value=Expression;
Coordinates: 'coordinates' system=ID;
Unknowns:    'unknown' unknowns+=Unknown (',' unknowns+=Unknown)*;
Equation:    'equation' equalities+=Equality (',' equalities+=Equality)*;
On:          'on' parts+=Part (',' parts+=Part)* ('where' where=Expression)? ':' equalities+=Equality (',' equalities+=Equality)*;
Periodic:    'periodic' parts+=Part ',' parts+=Part;
Constraint:  'constraint' equalities+=Equality (',' equalities+=Equality)*;
Initial:     'initial' equalities+=Equality (',' equalities+=Equality)*;
Nodes:       'nodes' value=Expression;
Method:      'method' value=Expression;
Solve:       'solve' value=Expression;
Exact:       'exact' equalities+=Equality (',' equalities+=Equality)*;
Report:      'report' name=ID '=' value=Expression;
Expect:      'expect' left=Expression ('=' right=Expression)? ('within' tolerance=Expression (relative?='%')?)?;
Sweep:       'sweep' parameter=ID 'in' values=Expression;
Plot:        'plot' items+=PlotItem (',' items+=PlotItem)*;
Export:      'export' path=STRING;

Unknown:  name=ID (':' type=ID)?;
Equality: left=Expression '=' right=Expression;
PlotItem: value=Expression ('as' title=STRING)?;
Argument: (name=ID ':')? value=Expression;

Part infers Expression:
    {infer Name} name=ID ({infer Member.object=current} '.' member=ID)?;

Expression:
    Or ({infer Range.low=current} '..' high=Or)?;
Or infers Expression:
    And ({infer Binary.left=current} operator='or' right=And)*;
And infers Expression:
    Not ({infer Binary.left=current} operator='and' right=Not)*;
Not infers Expression:
    {infer Unary} operator='not' operand=Not | Comparison;
Comparison infers Expression:
    Sum ({infer Binary.left=current} operator=('<' | '<=' | '≤' | '>' | '>=' | '≥' | '==') right=Sum)*;
Sum infers Expression:
    Product ({infer Binary.left=current} operator=('+' | '-' | '−') right=Product)*;
Product infers Expression:
    Signed ({infer Binary.left=current} operator=('*' | '/' | '&' | '·' | '⋅' | '×') right=Signed)*;
Signed infers Expression:
    {infer Unary} operator=('-' | '−' | '+' | '∇²' | '∆' | '∇·' | '∇⋅' | '∇×' | '∇') operand=Signed | Power;
Power infers Expression:
    Postfix ({infer Binary.left=current} operator=('^' | '**') right=Signed)?;
Postfix infers Expression:
    Primary ({infer Member.object=current} '.' member=ID | {infer Superscript.base=current} exponent=('²' | '³'))*;
Primary infers Expression:
    {infer NumberLiteral} value=NUMBER
    | {infer Text} value=STRING
    | {infer Call} name=ID '(' (arguments+=Argument (',' arguments+=Argument)*)? ')'
    | {infer Name} name=ID
    | {infer Group} '(' items+=Expression (',' items+=Expression)* ')'
    | {infer List} '[' (items+=Expression (',' items+=Expression)*)? ']';

hidden terminal SPACE: /\s+/;
hidden terminal LINE_COMMENT: /(\/\/|#)[^\n\r]*/;
hidden terminal BLOCK_COMMENT: /\/\*[\s\S]*?\*\//;
// A point that another follows belongs to a range, as in 0..1.
terminal NUMBER returns number: /([0-9]+(\.(?!\.)[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?/;
terminal ID: /[A-Za-z_µÀ-ÖØ-öø-ɏΆ-ϿЀ-ӿ][A-Za-z0-9_µÀ-ÖØ-öø-ɏΆ-ϿЀ-ӿ₀-₉]*/;
terminal STRING: /"[^"\n\r]*"/;
