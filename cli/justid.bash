# Bash completion for justid and justid-mpi.

# The names of the blocks of one kind, in the files on the line.
_justid_blocks() {
    local word
    for word in "${COMP_WORDS[@]:1}"; do
        if [[ -f $word && -r $word ]]; then
            sed -nE "s/^[[:space:]]*(LTC)?$1[[:space:]]+([[:alnum:]_]+).*/\\2/Ip" <"$word"
        fi
    done
}

_justid() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} words='' word
    local commands='expand count sample minimize maximize propagate query explain check ground page'
    local flags='-n --total --why --term --best --query --atom --withdraw --justification --plain -o --title -e -i
        --theory --structure --output --show --data --set --header --separator --decimal --dates --dialect --encoding --format --grid
        --quiet --relevance --grounding --stats --profile --time-limit
        --memory-limit --seed --threads --split-after --checkpoint --nowarnings --trust --help --version'
    COMPREPLY=()
    case $previous in
    --format) words='text json csv dot dimacs' ;;
    --relevance) words='on off exact' ;;
    --grounding) words='auto lazy eager' ;;
    --header) words='yes no' ;;
    --decimal) words='point comma' ;;
    --dates) words='dmy mdy ymd' ;;
    --dialect) words='idp3 fodot' ;;
    --encoding) words='windows-1250 windows-1251 windows-1252 macintosh shift_jis' ;;
    --separator) words='tab' ;;
    --theory | --structure | --term | --query) words=$(_justid_blocks "${previous#--}") ;;
    --output) words=$(_justid_blocks vocabulary) ;;
    -n | -e | --atom | --title | --show | --set | --time-limit | --memory-limit | --seed | --threads | --split-after) return ;;
    *)
        if [[ $current == -* ]]; then
            words=$flags
        else
            [[ $previous == --checkpoint || $previous == -o || $previous == = ]] || words=$commands
            for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
                [[ " $commands " == *" $word "* ]] && words=''
            done
            [[ $current == = ]] && current=''
            mapfile -t COMPREPLY < <(compgen -f -- "$current")
        fi
        ;;
    esac
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o filenames -F _justid justid justid-mpi
