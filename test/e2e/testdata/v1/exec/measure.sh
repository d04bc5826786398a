. ./module.sh
while read -r graph; do echo "{\"size\": $((${#graph} * scale))}"; done
