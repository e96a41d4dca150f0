//! Format strings, as package `fmt` reads them.

#[derive(Debug, PartialEq, Eq)]
pub enum Piece {
    Text(String),
    /// A position among the arguments that follow the format, and what shows of that argument.
    Argument(usize, Shown),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shown {
    Text,
    Number,
    /// Every field, whatever the type's `String` method says.
    Fields,
    /// Only its type or its address, or it sets a width.
    Nothing,
}

pub fn pieces(format: &str) -> Vec<Piece> {
    let (mut pieces, mut text, mut next) = (Vec::new(), String::new(), 0_usize);
    let mut characters = format.chars();
    while let Some(character) = characters.next() {
        if character != '%' {
            text.push(character);
            continue;
        }
        let mut is_sharp = false;
        while let Some(verb) = characters.next() {
            is_sharp |= verb == '#';
            let shown = match verb {
                '#' | '+' | '-' | ' ' | '.' | '0'..='9' => continue,
                '%' => {
                    text.push('%');
                    break;
                }
                '[' => {
                    let digits: String =
                        characters.by_ref().take_while(|&each| each != ']').collect();
                    next = digits
                        .parse::<u16>()
                        .map_or(next, |number| number.saturating_sub(1).into());
                    continue;
                }
                '*' | 'T' | 'p' => Shown::Nothing,
                'd' | 'b' | 'o' | 'O' | 'e' | 'E' | 'f' | 'F' | 'g' | 'G' | 't' => Shown::Number,
                'v' if is_sharp => Shown::Fields,
                _ => Shown::Text,
            };
            if !text.is_empty() {
                pieces.push(Piece::Text(std::mem::take(&mut text)));
            }
            pieces.push(Piece::Argument(next, shown));
            next += 1;
            if verb != '*' {
                break;
            }
        }
    }
    pieces.extend((!text.is_empty()).then_some(Piece::Text(text)));
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn verbs_take_arguments_in_turn_unless_they_name_one() {
        let expected = [
            Piece::Text("5% ".into()),
            Piece::Argument(0, Shown::Nothing),
            Piece::Argument(1, Shown::Number),
            Piece::Argument(0, Shown::Fields),
            Piece::Argument(1, Shown::Text),
        ];
        assert_eq!(pieces("5%% %-*d%#[1]v%q%"), expected);
    }
}
