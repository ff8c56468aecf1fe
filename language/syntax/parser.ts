import type { TokenType } from 'chevrotain';
import {
    createDefaultCoreModule, createDefaultSharedCoreModule, DefaultTokenBuilder, DefaultValueConverter, EmptyFileSystem, inject,
    type CstNode, type Grammar, type GrammarAST, type LangiumCoreServices, type Module, type PartialLangiumCoreServices, type ValueType,
} from 'langium';
import { RbfGeneratedModule, RbfGeneratedSharedModule } from './generated/module.js';

class RbfTokenBuilder extends DefaultTokenBuilder {
    override buildTokens(grammar: Grammar): TokenType[] {
        const tokens = super.buildTokens(grammar) as TokenType[];
        // Comments and numbers go before the keywords '/' and '.', which they start with.
        const early = (token: TokenType): boolean => token.GROUP !== undefined || token.name === 'NUMBER';
        return [...tokens.filter(early), ...tokens.filter(token => !early(token))];
    }

    protected override findLongerAlt(keyword: GrammarAST.Keyword, terminals: TokenType[]): TokenType[] {
        return /^[a-z]/.test(keyword.value) ? terminals.filter(terminal => terminal.name === 'ID') : [];
    }
}

class RbfValueConverter extends DefaultValueConverter {
    // Strings have no escapes, so a Windows path or a title with a backslash stays as typed.
    protected override runConverter(rule: GrammarAST.AbstractRule, input: string, node: CstNode): ValueType {
        return rule.name === 'STRING' ? input.slice(1, -1) : super.runConverter(rule, input, node);
    }
}

const syntaxModule: Module<LangiumCoreServices, PartialLangiumCoreServices> = {
    parser: {
        TokenBuilder: () => new RbfTokenBuilder(),
        ValueConverter: () => new RbfValueConverter(),
    },
};

let services: LangiumCoreServices | undefined;

/** The lexer and the parser, built on first use. */
export function parserServices(): LangiumCoreServices['parser'] {
    if (!services) {
        const shared = inject(createDefaultSharedCoreModule(EmptyFileSystem), RbfGeneratedSharedModule);
        services = inject(createDefaultCoreModule({ shared }), RbfGeneratedModule, syntaxModule);
    }
    return services.parser;
}
